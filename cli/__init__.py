"""The `circdiff` command. Commands import what they need when they run, so that --help is quick."""

import gc

__all__ = ["main"]


def main() -> None:
    # What is loaded here lasts as long as the process, so it joins the oldest objects with no search for
    # garbage. `loading_a_library` does the same, but to import it would load the model first.
    gc.disable()
    from . import app

    gc.freeze()
    gc.unfreeze()
    gc.enable()
    app.main()
