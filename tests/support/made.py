"""Small circulars for tests, and short ways to read and compare them."""

import subprocess
from pathlib import Path

from circdiff.cli.app import app
from circdiff.compare import compare
from circdiff.ingest.files import parse_bytes
from circdiff.model.quantities import figure_key
from circdiff.model.vocabulary import default_vocabulary
from preloaded import COMMAND, quick_command
from typer.main import get_command

ROOT = Path(__file__).resolve().parents[2]
SAMPLES = ROOT / "samples"
OLD, NEW, LEVY = ((SAMPLES / f"exmx-2025-{n}.txt").read_text("utf-8") for n in ("014", "052", "077"))
MITHRIL_PDFS = [SAMPLES / f"exmx-2025-{n}.pdf" for n in ("014", "052", "077")]
BASICS = "Symbol\tTIN\nTrading Unit\t5 MT\nTick Size\tRe. 1 per kg\n"


def read_all(content, name="made.txt", vocabulary=None):
    data = content.encode() if isinstance(content, str) else content
    return parse_bytes(data, name, vocabulary or default_vocabulary())


def read(content, name="made.txt", vocabulary=None):
    (circular,) = read_all(content, name, vocabulary)
    return circular


def letter(body, subject="Update for members", number="EXMX/OPS/200/2025", date="June 2, 2025"):
    return f"Circular No.: {number}\n\n{date}\n\n{subject}\n\n{body}\n"


def fields(rows):
    return read(BASICS + rows).specs[0].fields


def terms(label, text):
    rows = read(f"Symbol\tTIN\nPacking\tDrums\nDelivery Logic\tCompulsory\n{label}\t{text}").specs[0].fields
    return {name: figure_key(value) for name, value in list(rows.values())[-1].terms.items()}


def report(old, new, **options):
    return compare(read_all(old, "old.txt"), read_all(new, "new.txt"), **options)


def changes(old, new):
    (comparison,) = report(old, new).comparisons
    return comparison.changes


def codes(result):
    return [warning.code for warning in result.warnings]


def edited(text, old, new):
    assert old in text
    return text.replace(old, new, 1)


def run(*arguments, cold=False, **options):
    """With `cold`, in a new Python: for a test of what it imports, or of its workers' memory."""
    command = [COMMAND if cold else quick_command(), *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", timeout=300, check=False, **options)


def commands(group=None, path="circdiff"):
    """Each command's whole name, with its help and its options."""
    for name, command in (group or get_command(app)).commands.items():
        if hasattr(command, "commands"):
            yield from commands(command, f"{path} {name}")
        else:
            flags = [flag for one in command.params for flag in one.opts if flag.startswith("-")]
            yield f"{path} {name}", command.help, flags
