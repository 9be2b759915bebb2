"""The `circdiff` command. Commands import what they need when they run, so that --help is quick."""

import gc

__all__ = ["main"]


def main() -> None:
    # What is loaded here lasts as long as the process, so searching it for garbage only takes time.
    gc.disable()
    from . import app

    gc.freeze()
    gc.enable()
    app.main()
