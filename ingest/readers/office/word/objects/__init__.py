"""What is drawn or embedded in a Word file."""
