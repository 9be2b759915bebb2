"""A contract's terms over time, from the circulars that set them."""
