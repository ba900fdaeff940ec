"""`best`: known arrays, fitted to any users and any memory. docs/best.md gives the method."""
