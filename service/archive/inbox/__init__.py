"""What each circular asks of a person, and the tray in which it waits."""
