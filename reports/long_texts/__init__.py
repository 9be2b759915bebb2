"""The changed clauses of a long text, as a reader goes through them."""
