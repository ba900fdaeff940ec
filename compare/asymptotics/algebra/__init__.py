"""Germs, which are functions of x known only for all large x, and their expansions."""
