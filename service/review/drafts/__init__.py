"""Check what a person has typed, and turn it into an entry for the log."""
