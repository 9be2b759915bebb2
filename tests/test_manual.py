"""The manual is run, and held against the product."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest
from circdiff.service.settings import Settings
from made import COMMAND, ROOT, SAMPLES, commands, run
from servers import eventually

PAGES = {path: path.read_text("utf-8") for path in (ROOT / "README.md", *(ROOT / "docs").rglob("*.md"))}
README = PAGES[ROOT / "README.md"]


def page(name):
    return PAGES[ROOT / "docs" / f"{name}.md"]


def blocks(text, language):
    return re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)


@pytest.fixture
def clone(tmp_path):
    shutil.copytree(SAMPLES, tmp_path / "samples")
    (tmp_path / "Circulars").mkdir()
    return tmp_path


@pytest.mark.long
def test_commands_of_the_readme_run_in_order(clone):
    lines = [
        line for block in blocks(README, "sh") for line in block.split("\n") if line.startswith("circdiff")
    ]
    for _, name, *arguments in (shlex.split(line.replace("~", "."), comments=True) for line in lines):
        if name not in ("watch", "serve"):
            done = run(name, *arguments, cwd=clone)
            assert done.returncode == (name == "diff"), done.stderr
            continue
        command = [COMMAND, name, *arguments, *(["--port", "0"] if name == "serve" else [])]
        with subprocess.Popen(command, cwd=clone, stderr=subprocess.PIPE, text=True) as process:
            opening = process.stderr.readline()
            eventually((clone / "circdiff-archive" / "reports" / "index.html").exists)
            process.terminate()
            process.communicate(timeout=60)
        assert (process.returncode, opening.split()[0]) == (0, {"watch": "Watching", "serve": "The"}[name])
    assert {"report.html", "register.xlsx"} <= {path.name for path in clone.iterdir()}


def test_readme_shows_what_the_demo_prints(clone):
    recipe = (ROOT / "Makefile").read_text("utf-8").partition("\ndemo:")[2]
    shown = run(*re.search(r"circdiff (.*?);", recipe)[1].split(), cwd=clone).stdout
    assert [piece for piece in blocks(README, "text")[0].strip().split("\n\n") if piece not in shown] == []


def test_every_make_target_that_is_named_exists():
    named = {target for text in PAGES.values() for target in re.findall(r"(?:`|^)make (\w+)", text, re.M)}
    assert named == set(re.search(r"\.PHONY:(.*)", (ROOT / "Makefile").read_text("utf-8"))[1].split())


def test_python_example_runs(clone):
    (example,) = blocks(page("interface"), "python")
    assert subprocess.check_output([sys.executable, "-c", example], cwd=clone).startswith(b"material")


def test_examples_of_a_vocabulary_and_a_template_work(clone):
    (clone / "ours.toml").write_text(blocks(page("vocabulary"), "toml")[0])
    (clone / "ours.j2").write_text(blocks(page("reports"), "jinja")[0])
    files = sorted(SAMPLES.glob("*.txt"))[:2]
    shown = run("diff", *files, "--vocabulary", "ours.toml", "--template", "ours.j2", cwd=clone).stdout
    assert "MITHRIL: Initial margin, from 3 March 2025" in shown


def test_every_command_and_option_is_documented():
    for name, help, flags in commands():
        assert f"Example: {name}" in help
        assert [one for one in (name, *flags) if not re.search(rf"{one}\b", page("commands"))] == []


def test_every_setting_is_documented():
    assert [name for name in Settings.model_fields if f"| `{name}` |" not in page("settings")] == []


def test_every_warning_code_is_documented():
    source = "".join(
        p.read_text("utf-8") for f in ("ingest", "compare", "service") for p in (ROOT / f).rglob("*.py")
    )
    assert [
        code for code in re.findall(r'code="(\w+)"', source) if f"`{code}`" not in page("comparing")
    ] == []


def test_every_link_leads_somewhere():
    for path, text in PAGES.items():
        for file, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", text):
            target = (path.parent / file).resolve() if file else path
            assert target.exists(), f"{path}: {file}"
            heads = re.findall(r"^#+ (.*)", PAGES.get(target, ""), re.MULTILINE)
            anchors = [re.sub(r"[^\w -]", "", head).lower().replace(" ", "-") for head in heads]
            assert anchor in ["", *anchors], f"{path}: {anchor}"


def test_readme_links_every_page():
    names = [path.relative_to(ROOT).as_posix() for path in PAGES if path.parent != ROOT]
    assert [name for name in names if f"({name})" not in README] == []


def test_every_picture_is_shown_and_is_small():
    for picture in (ROOT / "docs").rglob("*.png"):
        assert any(f"/{picture.name})" in text for text in PAGES.values()), picture
        assert picture.stat().st_size < 120_000, picture
