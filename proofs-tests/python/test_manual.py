"""Everything that the manual and the examples show, and what the package exports."""

import doctest
import importlib.metadata
import inspect
import re
import shlex
import shutil
import subprocess
import sys

import nbclient
import nbformat
import pytest
from distributed import LocalCluster

import menusmith


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/conjectures.md"])
def test_pages(root, page, monkeypatch, tmp_path):
    # A page may save files, so it runs beside a copy of the examples.
    shutil.copytree(root / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```pycon\n(.*?)```", (root / page).read_text(), flags=re.DOTALL)
    test = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert results.attempted > 0
    assert results.failed == 0


@pytest.mark.parametrize("module", [menusmith, menusmith.learn])
def test_docstrings(module):
    results = doctest.testmod(module, extraglobs=vars(menusmith._outputs))
    assert results.attempted > 0
    assert results.failed == 0

    for name in module.__all__:
        item = getattr(module, name)
        assert item.__doc__, name
        for part, member in vars(item).items() if inspect.isclass(item) else ():
            is_code = (
                callable(member)
                or inspect.ismethoddescriptor(member)
                or isinstance(member, property)
            )
            assert part.startswith("_") or not is_code or member.__doc__, (name, part)


def test_the_page_names_all_that_is_public(root):
    page = (root / "docs/python.md").read_text()
    for name in menusmith.__all__ + menusmith.learn.__all__:
        assert re.search(rf"`(\w+\.)*{name}\b", page), name


def test_the_notebook(root):
    notebook = nbformat.read(root / "examples/tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = {kind for output in outputs for kind in output.get("data", {})}
    assert {"text/html", "image/png"} <= shown
    assert any("38/5" in output.get("text", "") for output in outputs)


def test_the_sweep_on_a_cluster(root):
    games = (menusmith.generate("rivals", 5, 5, 5, seed) for seed in range(100))
    gains = sum(each.lower > each.no_swap_regret for each in map(menusmith.solve, games))

    with LocalCluster(n_workers=2, threads_per_worker=1, dashboard_address=None) as cluster:
        line = [sys.executable, root / "examples/sweep.py", cluster.scheduler_address]
        ran = subprocess.run(line, capture_output=True, text=True, check=True, timeout=300)
    assert ran.stdout == f"the best no-swap-regret algorithm is beaten in {gains} of 100 games\n"


def test_the_notices_are_installed():
    names = {path.name for path in importlib.metadata.files("menusmith")}
    assert {"NOTICE.txt", "LGPL-3.0.txt", "GPL-3.0.txt", "LICENSE-MIT", "LICENSE-APACHE"} <= names
    assert menusmith.__version__ == importlib.metadata.version("menusmith")


def test_the_notices_name_every_crate_that_is_linked_in(root):
    [path] = (path for path in importlib.metadata.files("menusmith") if path.name == "CRATES.txt")
    notices = path.read_text(encoding="utf-8")
    line = shlex.split("cargo tree --locked -p menusmith-python -e normal --prefix none")
    tree = subprocess.run(line, cwd=root, capture_output=True, text=True, check=True).stdout

    crates = set(re.findall(r"^(?!menusmith)(\S+) v(\S+)", tree, flags=re.MULTILINE))
    assert len(crates) > 50
    assert not [name for name, version in crates if f"  {name} {version}\n" not in notices]
