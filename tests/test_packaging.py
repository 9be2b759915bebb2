"""pyproject.toml must describe the source, which an editable install would never show."""

import re
import sys
import tomllib
from fnmatch import fnmatch
from importlib.metadata import distribution

from made import ROOT
from source_imports import imports_of

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
DEPENDENCIES, SETUP = PYPROJECT["project"]["dependencies"], PYPROJECT["tool"]["setuptools"]
FILES = [
    path
    for folder in SETUP["package-dir"].values()
    for path in (ROOT / folder).rglob("*")
    if path.is_file() and "__pycache__" not in path.parts and not path.name.startswith(".")
]


def modules_of(dependency):
    record = distribution(dependency.split(">=")[0]).read_text("RECORD")
    return set(re.findall(r"(?m)^(\w+)(?:/|\.py,)", record))


def test_every_dependency_has_a_lower_bound():
    assert [one for one in DEPENDENCIES if not re.match(r"[\w-]+>=\d", one)] == []


def test_libraries_that_the_source_imports_are_those_that_are_declared():
    modules = {name.split(".")[0] for path in FILES if path.suffix == ".py" for name in imports_of(path)}
    declared = {one: modules_of(one) for one in DEPENDENCIES}
    assert modules - {"circdiff"} - sys.stdlib_module_names - set().union(*declared.values()) == set()
    assert [one for one, own in declared.items() if not own & modules] == []


def test_every_folder_is_a_listed_package():
    folders = {".".join(["circdiff", *path.parent.relative_to(ROOT).parts]) for path in FILES}
    assert set(SETUP["packages"]) == folders


def test_every_data_file_is_packed():
    patterns = ["*.py", *SETUP["package-data"]["*"]]
    assert [path for path in FILES if not any(fnmatch(path.name, one) for one in patterns)] == []
