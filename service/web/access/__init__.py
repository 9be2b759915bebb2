"""Who may reach the desk, and what each may do there."""
