"""What the readers share: from printed lines and cells to paragraphs and tables."""
