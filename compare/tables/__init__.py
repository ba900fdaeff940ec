"""Schemes side by side at the points of a sweep, with their columns, records and charts."""
