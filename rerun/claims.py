"""Each claim, the tools that it needs, and how it is measured."""

import json
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from running import ROOT, Runner, Tool, require

_PEERS = "pip install --requirement benches/requirements.txt"

CARGO = Tool("Rust", "cargo --version", "see https://rustup.rs")
TIME = Tool("GNU time", "time --format %M true", "apt-get install time")
ESOLVER = Tool("QSopt_ex", "sh -c 'command -v esolver'", "apt-get install qsopt-ex")
HIGHS = Tool("HiGHS", "python3 -c 'import highspy, numpy'", _PEERS)
SCIPY = Tool("scipy", "python3 -c 'import scipy'", _PEERS)
PACKAGE = Tool(
    "menusmith's Python package", "python3 -c 'import menusmith, numpy'", "pip install . numpy"
)
COQ = Tool(
    "Coq, or a library of OCaml",
    "sh -c 'command -v coqc && command -v make && ocamlfind query zarith yojson'",
    "apt-get install coq make ocaml-findlib ocaml-nox libzarith-ocaml-dev libyojson-ocaml-dev",
)
MATURIN = Tool("maturin", "maturin --version", "pip install maturin")
CLONE = Tool("The git history", "git rev-parse HEAD", "run this in a clone")
ABOUT = Tool(
    "cargo-about", "cargo about --version", "cargo install --locked --features cli cargo-about"
)

_GAMES = Path("examples/games")
_PROOFS = Path("proofs-tests/coq")
_CLASSES = ("no-regret", "no-swap-regret", "algorithm-1", "general", "fixed")
_NUDGE = Fraction(1, 10**30)


@dataclass(frozen=True)
class Claim:
    name: str
    words: str
    """As they stand in the page, apart from its line breaks and its links."""
    tools: tuple[Tool, ...]
    measure: Callable[[Runner], str]
    """Returns what was measured, or raises `Failure` with it."""
    is_quick: bool = True
    page: str = "README.md"

    def is_made(self) -> bool:
        text = (ROOT / self.page).read_text(encoding="utf-8")
        return self.words in " ".join(re.sub(r"\[(.*?)\]\(.*?\)", r"\1", text).split())


def optima(game: str, wanted: dict[str, str]) -> Callable[[Runner], str]:
    """Each class must have this exact optimum."""

    def measure(runner: Runner) -> str:
        lines = ["| Class | Claimed | `lower` | `upper` |"]
        holds = True
        for among, value in wanted.items():
            found = json.loads(runner.menusmith("solve", _GAMES / game, "--class", among, "--json"))
            lines.append(f"| {among} | {value} | {found['lower']} | {found['upper']} |")
            holds &= found["lower"] == found["upper"] == value
        return require(holds, "\n".join(lines))

    return measure


def paper(runner: Runner) -> str:
    # It exits with 1 if any statement fails.
    rows = json.loads(runner.run(runner.programs["paper-checks"], "--json"))
    counts = Counter(row["verdict"] for row in rows)
    lines = [", ".join(f"{verdict}: {count}" for verdict, count in counts.items())]
    lines.append("| Statement | Verdict | What it says |")
    lines += [
        f"| {row['statement']} | {row['verdict']} | {row['claim'].replace('|', '¦')} |"
        for row in rows
    ]
    return require(bool(rows), "\n".join(lines))


def proofs(runner: Runner) -> str:
    runner.run("make", "-C", _PROOFS, "clean")
    runner.run("make", "-j2", "-C", _PROOFS)
    axioms = (ROOT / _PROOFS / "build/axioms.txt").read_text()
    return f"Coq and coqchk checked every proof afresh. The theorems rest on these:\n{axioms}"


def learner_theorem(runner: Runner) -> str:
    runner.run("make", "-j2", "-C", _PROOFS)
    lines = (ROOT / _PROOFS / "build/axioms.txt").read_text().splitlines()
    own = [line for line in lines if line.startswith("committed_earns_its_claim ")]
    return require(bool(own), "\n".join(["The audit found that theorem, on these axioms:", *own]))


def both_checkers(runner: Runner) -> str:
    runner.run("make", "-j2", "-C", _PROOFS)
    certificate = runner.scratch / "example.cert.json"

    def expect(game: Path, code: int) -> None:
        runner.menusmith("check", certificate, "--game", game, code=code)
        runner.run(ROOT / _PROOFS / "verified-check", certificate, game, code=code)

    games = sorted((ROOT / _GAMES).glob("*.json"))
    for game in games:
        for among in _CLASSES:
            runner.menusmith("solve", game, "--class", among, "--certificate", certificate)
            expect(game, code=0)

            # A checker that accepted anything would have passed so far.
            claim = json.loads(certificate.read_text())
            claim["lower"] = str(Fraction(claim["upper"]) + _NUDGE)
            certificate.write_text(json.dumps(claim))
            expect(game, code=1)

    return require(
        bool(games),
        f"Both accepted the certificates of {len(games)} games in each of {len(_CLASSES)} classes. "
        "Both rejected each of them once its lower bound was put 10⁻³⁰ above its upper one.",
    )


def benchmarks(*sections: str) -> Callable[[Runner], str]:
    """Every target of these sections must be met."""

    def measure(runner: Runner) -> str:
        quick = ["--quick"] * runner.is_quick
        printed = runner.cargo("bench", "--bench", "speed", "--", *quick, *sections)
        has_targets = re.search(r"\bmet\b", printed) is not None
        return require(has_targets and "MISSED" not in printed, printed)

    return measure


def tests(runner: Runner) -> str:
    counts = re.findall(r"test result: ok\. (\d+) passed", runner.cargo("test"))
    return require(bool(counts), f"{sum(map(int, counts))} tests passed.")


def planted_faults(runner: Runner) -> str:
    return runner.cargo("run", "--example", "paper-mutants")


def installs(runner: Runner) -> str:
    runner.run("maturin", "sdist", "--out", runner.scratch)
    sources = [*runner.scratch.glob("*.tar.gz"), f"git+{ROOT.as_uri()}"]
    return "".join(runner.run(".ci/installs", str(source)) for source in sources)


def notices(runner: Runner) -> str:
    saved = (ROOT / "python/licenses/CRATES.txt").read_text(encoding="utf-8")
    require(runner.run(".ci/notices") == saved, "`.ci/notices` prints other notices.")
    return "cargo-about generates the same notices as are saved."


CLAIMS = [
    Claim(
        "table-1",
        "The best algorithm without swap regret earns 3 a round, and "
        "the best no-regret algorithm earns 969/140",
        (CARGO,),
        optima("table-1.json", {"no-swap-regret": "3", "no-regret": "969/140"}),
    ),
    Claim(
        "ties",
        "The paper's Algorithm 1 is not optimal when the learner has ties",
        (CARGO,),
        optima("tie.json", {"algorithm-1": "-1", "no-regret": "1"}),
    ),
    Claim("proofs", "The checker's rules are proved sound in Coq", (COQ,), proofs),
    Claim(
        "learner",
        "The certificate's own learner earns its lower bound in the limit",
        (COQ,),
        learner_theorem,
    ),
    Claim(
        "checkers",
        "A second checker is extracted from that proof, and both "
        "accept the certificate of every example",
        (CARGO, COQ),
        both_checkers,
    ),
    Claim(
        "paper",
        "Each statement of the paper that a computation can test has a "
        "check, and passes it as printed or as corrected",
        (CARGO,),
        paper,
    ),
    Claim(
        "exact",
        "A certified no-regret solve of a 30 × 30 game with 30 types is over "
        "100 times as fast as the exact LP solver QSopt_ex",
        (CARGO, TIME, ESOLVER),
        benchmarks("exact"),
    ),
    Claim(
        "general",
        "The best of all algorithms is certified over 20 times as "
        "fast as a floating-point sketch finds it",
        (CARGO, TIME, HIGHS),
        benchmarks("general"),
    ),
    Claim(
        "fixed",
        "On the benchmark's games, the best fixed mix is exact no later "
        "than a mixed-integer program in HiGHS ends",
        (CARGO, TIME, SCIPY),
        benchmarks("fixed"),
    ),
    Claim(
        "crowds",
        "A 3 × 3 game with 2,000 types has certified bounds within 1% in seconds",
        (CARGO, TIME),
        benchmarks("crowds"),
    ),
    Claim(
        "sweep",
        "One core solves and checks over 2,000 games of size 3 × 3 × 3 a second",
        (CARGO,),
        benchmarks("sweep"),
    ),
    Claim(
        "python",
        "Python keeps at least half that rate",
        (CARGO, TIME, PACKAGE),
        benchmarks("python"),
    ),
    Claim("tests", "`cargo test` runs the tests", (CARGO,), tests, is_quick=False),
    Claim(
        "faults",
        "Each of those checks fails when a fault is planted in the code",
        (CARGO,),
        planted_faults,
        is_quick=False,
    ),
    Claim(
        "installs",
        "`pip install .` installs the Python package and the command",
        (CARGO, MATURIN, CLONE),
        installs,
        is_quick=False,
    ),
    Claim(
        "notices",
        "The notices cover every crate that is linked in",
        (CARGO, ABOUT),
        notices,
        is_quick=False,
    ),
    Claim(
        "other-figures",
        "Every figure on this page comes from one command",
        (CARGO, TIME, HIGHS, COQ),
        benchmarks(
            "highs",
            "swaps",
            "cliffs",
            "ordinary",
            "evaluate",
            "hedge",
            "verified",
            "families",
            "gaps",
            "learners",
            "reading",
            "stopping",
            "largest",
        ),
        is_quick=False,
        page="docs/performance.md",
    ),
]
