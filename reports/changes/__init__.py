"""A report's changes, questions and headline, as a reader meets them."""
