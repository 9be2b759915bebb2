"""The words and rules of a page or a picture that has no text of its own, read by OCR."""
