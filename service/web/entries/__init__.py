"""The forms with which a person corrects what was read."""
