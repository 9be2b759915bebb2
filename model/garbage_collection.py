"""Keep Python's search for garbage from slowing a long text, or the start of a process."""

import gc
from collections.abc import Generator
from contextlib import contextmanager

_NEVER = 1_000_000
# In new objects. A short circular is read before this many are alive, and so with no collection at all.
_SELDOM = 50_000


@contextmanager
def without_full_collections() -> Generator[None, None, None]:
    """A full collection walks every line read so far, and frees none. Young garbage is collected seldom.

    Among threads or nested calls, only the one that changed the setting puts it back.
    """
    young, middle, full = gc.get_threshold()
    if full == _NEVER:
        yield
        return
    gc.set_threshold(young and max(young, _SELDOM), middle, _NEVER)
    try:
        yield
    finally:
        gc.set_threshold(young, middle, full)


@contextmanager
def loading_a_library() -> Generator[None, None, None]:
    """What a library builds as it loads is no garbage, so it joins the oldest objects without a search."""
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        # Unfreezing puts them there at once. A program that froze objects of its own keeps them frozen.
        if not gc.get_freeze_count():
            gc.freeze()
            gc.unfreeze()
        gc.enable()
