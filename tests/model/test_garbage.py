import gc
import weakref

import pytest
from circdiff.model.garbage_collection import loading_a_library


class Loop:
    def __init__(self):
        self.itself = self


def test_garbage_is_still_collected_after_a_library_fails_to_load():
    with pytest.raises(ImportError), loading_a_library():
        left = weakref.ref(Loop())
        raise ImportError
    assert gc.isenabled()
    gc.collect()
    assert left() is None


def test_program_that_turned_collection_off_keeps_it_off():
    gc.disable()
    try:
        with loading_a_library():
            pass
        assert not gc.isenabled()
    finally:
        gc.enable()
