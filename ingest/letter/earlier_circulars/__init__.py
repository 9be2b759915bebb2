"""What a letter says of earlier circulars: it cites, corrects, defers or withdraws them."""

from .corrections import read_corrections
from .deferrals import read_deferrals
from .references import read_references

__all__ = ["read_corrections", "read_deferrals", "read_references"]
