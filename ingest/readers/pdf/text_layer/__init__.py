"""The words and rules that a page shows, taken from the PDF's own text and drawing."""
