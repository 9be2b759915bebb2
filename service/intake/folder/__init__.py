"""The drop-in folder."""
