"""A circular as people's entries leave it. The reading itself is never altered."""
