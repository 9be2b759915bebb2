"""What stands inside a paragraph of a Word file."""
