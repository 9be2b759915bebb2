import shutil

import pytest
from argon2 import PasswordHasher, profiles
from circdiff.service.archive.store import Archive
from circdiff.service.review import accounts


@pytest.fixture(autouse=True)
def cheap_password_hashes(monkeypatch):
    """A real one takes a quarter of a second, by design. Commands that tests start still make those."""
    monkeypatch.setattr(accounts, "_HASHER", PasswordHasher.from_parameters(profiles.CHEAPEST))


@pytest.fixture(scope="session")
def empty_archive(tmp_path_factory):
    with Archive(tmp_path_factory.mktemp("empty")) as made:
        return made.folder


@pytest.fixture
def archive(tmp_path, empty_archive):
    with Archive(shutil.copytree(empty_archive, tmp_path / "archive")) as opened:
        yield opened


@pytest.fixture
def inbox(tmp_path):
    (tmp_path / "inbox").mkdir()
    return tmp_path / "inbox"
