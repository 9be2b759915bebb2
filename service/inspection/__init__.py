"""The inspection pack: all that the archive holds on a period, as one ZIP file."""
