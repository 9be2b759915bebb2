"""From a page's words and rules to its tables and lines."""
