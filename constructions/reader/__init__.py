"""Reading arrays as people have them."""
