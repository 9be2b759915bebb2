"""Changes as a client meets them: in plain words, in a mail or a Word file, and in money."""
