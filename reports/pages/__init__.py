"""Results other than change reports."""
