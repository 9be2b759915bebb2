"""Tell a copy that stalled from a whole file that was added to."""

# What every whole file of a format holds: how the format begins, and how it ends.
_ENDINGS = {b"%pdf-": b"%%eof", b"<html": b"</html>"}
_HEAD = 1024
# Copying tools write whole blocks.
_BLOCK = 4096


def was_cut_short(earlier: bytes, grown: bytes) -> bool:
    """True only if `earlier`, with which `grown` begins, shows that it broke off. In doubt it was whole."""
    for opening, ending in _ENDINGS.items():
        if opening in grown[:_HEAD].lower() and ending in grown.lower():
            return ending not in earlier.lower()
    # Without its zeros, UTF-16 ends its lines as the other encodings do.
    last = earlier[-2:].replace(b"\0", b"")[-1:]
    rest = grown[len(earlier) :].replace(b"\0", b"")
    if last in b"\r\n" or rest[:1] in b"\r\n":
        return False
    is_within_a_word = (last + rest[:1]).isalpha() and b"\n" in rest.strip()
    return is_within_a_word or len(earlier) % _BLOCK == 0
