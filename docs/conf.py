"""Builds the manual as a site, once the package and `docs/requirements.txt` are installed.

sphinx-build --fail-on-warning --conf-dir docs . target/site

The pages are those that GitHub shows, with the README first. A broken link among them, or a
formula that cannot be set, is a warning.
"""

import re
import shutil
from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.utils.math import MathError
from docutils.utils.math.latex2mathml import tex2mathml
from pygments.lexers.special import TextLexer
from sphinx.application import Sphinx
from sphinx.util import logging

project = "menusmith"
root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs/*.md", "docs/*.rst"]
exclude_patterns = ["target", ".git"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]

myst_heading_anchors = 3
myst_fence_as_directive = ["math"]
# Docstrings put code between single backticks.
default_role = "literal"
autodoc_member_order = "bysource"
autodoc_preserve_defaults = True
# Spelt out, the types of arrays would bury the signatures. The docstrings say what each takes.
autodoc_typehints = "none"

html_theme = "furo"
html_title = project
html_show_copyright = False
# Browsers set MathML themselves, so the site needs no network.
html_math_renderer = "mathml"


def add_contents(_app: Sphinx, name: str, source: list[str]) -> None:
    """The README's table of pages is the site's contents too."""
    if name == root_doc:
        _, table = source[0].split("## Manual")
        pages = re.findall(r"^\| \[.*?\]\((.*?)\)", table, flags=re.MULTILINE)
        source[0] += "\n```{toctree}\n:hidden:\n\n" + "\n".join(pages) + "\n```\n"


def set_formula(writer: Any, node: nodes.Element) -> None:
    try:
        writer.body.append(f'<div class="math">{tex2mathml(node.astext(), as_block=True)}</div>')
    except MathError as error:
        logging.getLogger(__name__).warning(str(error), location=node)
    raise nodes.SkipNode


def add_index(app: Sphinx, _error: Exception | None) -> None:
    first = Path(app.outdir) / f"{root_doc}.html"
    if first.exists():
        shutil.copy(first, first.with_name("index.html"))


def setup(app: Sphinx) -> None:
    app.add_lexer("csv", TextLexer)
    app.add_html_math_renderer("mathml", (set_formula, None), (set_formula, None))
    app.connect("source-read", add_contents)
    app.connect("build-finished", add_index)
