"""Notices for clients, and changes in money, from what the archive holds."""
