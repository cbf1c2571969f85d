"""The page of results. It needs no network."""

import datetime
import html
import itertools
import os
import platform
from collections.abc import Sequence
from pathlib import Path

from running import Result, Verdict, output_of

_SIGNATURE = "<!DOCTYPE html>\n<!-- A rerun of menusmith's claims -->\n"
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 0 auto; padding: 1rem; }
h2 { font-size: 1.1rem; margin-top: 2rem; }
table { border-collapse: collapse; margin: .5rem 0; }
td, th { border-bottom: 1px solid #d5dae1; padding: .2rem .6rem; text-align: left; }
pre { white-space: pre-wrap; }
.HELD { color: #17682c; } .FAILED { color: #b3261e; } .NOT_RUN { color: #7a5b00; }
"""


def may_write(path: Path) -> bool:
    """Only an earlier rerun's page is replaced."""
    try:
        is_ours = not path.exists() or path.read_bytes().startswith(_SIGNATURE.encode())
    except OSError:
        return False
    return is_ours and path.parent.is_dir() and os.access(path.parent, os.W_OK)


def summary(results: Sequence[Result]) -> str:
    verdicts = [result.verdict for result in results]
    held, failed, not_run = map(verdicts.count, Verdict)
    return f"Of {len(results)} claims, {held} held, {failed} did not, and {not_run} were not run."


def _text(text: str) -> str:
    """Escaped, with what stands between backticks as code."""
    parts = html.escape(text).split("`")
    return "".join(
        f"<code>{part}</code>" if place % 2 else part for place, part in enumerate(parts)
    )


def _table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    """Its cells are HTML already."""
    lines = ["".join(f"<th>{cell}</th>" for cell in header)]
    lines += ["".join(f"<td>{cell}</td>" for cell in row) for row in rows]
    return "<table>" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>"


def _evidence(text: str) -> str:
    """Plain text, among which are the tables that the benchmarks print in Markdown."""
    parts = []
    for is_table, group in itertools.groupby(text.splitlines(), lambda line: line.startswith("|")):
        lines = [line for line in group if not line.startswith("|--")]
        if is_table and lines:
            header, *rows = ([_text(cell) for cell in line.split("|")[1:-1]] for line in lines)
            parts.append(_table(header, rows))
        elif words := "\n".join(lines).strip():
            parts.append(f"<pre>{_text(words)}</pre>")
    return "\n".join(parts)


def _circumstances(is_quick: bool) -> str:
    commit = output_of("git describe --always --dirty") or "an unknown commit"
    compiler = output_of("rustc --version") or "no Rust"
    return (
        f"The {'quick' if is_quick else 'full'} rerun of {commit}, on {datetime.date.today()}, "
        f"under {platform.platform()} with {os.cpu_count()} cores and {compiler}."
    )


def write(path: Path, results: Sequence[Result], is_quick: bool) -> None:
    def verdict(result: Result) -> str:
        return f'<b class="{result.verdict.name}">{result.verdict.value}</b>'

    overview = [
        [
            f'<a href="#{place}">{_text(result.words)}</a>',
            verdict(result),
            f"{result.seconds:.0f} s",
        ]
        for place, result in enumerate(results)
    ]
    sections = [
        f'<h2 id="{place}">{_text(result.words)}</h2>\n'
        f"<p>From {html.escape(result.page)}: {verdict(result)}.</p>\n{_evidence(result.evidence)}"
        for place, result in enumerate(results)
    ]
    lines = [
        f'{_SIGNATURE}<html lang="en"><head><meta charset="utf-8">',
        f"<title>menusmith's claims, rerun</title><style>{_STYLE}</style></head><body>",
        "<h1>menusmith's claims, rerun</h1>",
        f"<p><b>{summary(results)}</b> {html.escape(_circumstances(is_quick))}</p>",
        _table(["Claim", "Verdict", "Took"], overview),
        *sections,
        "</body></html>\n",
    ]

    draft = path.with_name(f".{path.name}.draft")
    draft.write_bytes("\n".join(lines).encode())
    draft.replace(path)
