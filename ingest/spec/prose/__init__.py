"""A contract that is stated as numbered clauses, read from its outline.

`titles` names the contract, `clauses` finds the clause of each field, `figures` finds a sentence's figures,
`stated_terms` says which of them state a term, and `contracts` makes the specification.
"""

from .contracts import with_prose_specs

__all__ = ["with_prose_specs"]
