"""The highest g of any delivery on a placement. docs/optimum.md gives the method."""
