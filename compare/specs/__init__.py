"""The differences between two specifications."""
