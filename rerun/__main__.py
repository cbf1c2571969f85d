"""Rerun what the README claims, and write a page that says whether each claim held.

The exit code is 1 if a claim did not hold. One that was not run is neither held nor failed.
"""

import argparse
import sys
import tempfile
import time
from pathlib import Path

import page
from claims import CLAIMS, Claim
from running import ROOT, Failure, Result, Runner, Verdict


def judge(claim: Claim, runner: Runner) -> tuple[Verdict, str]:
    """The verdict, and what was measured or why nothing was."""
    if not claim.is_made():
        return Verdict.FAILED, f"{claim.page} does not say this. Mend it, or rerun/claims.py."
    if runner.is_quick and not claim.is_quick:
        return Verdict.NOT_RUN, "Only the full rerun tests this."
    if missing := [tool for tool in claim.tools if not tool.is_there()]:
        advice = (f"{tool.name} is missing. To install it: {tool.remedy}" for tool in missing)
        return Verdict.NOT_RUN, "\n".join(advice)

    try:
        return Verdict.HELD, claim.measure(runner)
    except Failure as failure:
        return Verdict.FAILED, str(failure)


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 rerun", description=__doc__)
    parser.add_argument("--quick", action="store_true", help="take under ten minutes, not hours")
    parser.add_argument("--out", type=Path, default=ROOT / "rerun.html", help="the page to write")
    parser.add_argument(
        "--only", nargs="+", choices=[claim.name for claim in CLAIMS], help="run just these"
    )
    arguments = parser.parse_args()

    if not page.may_write(arguments.out):
        parser.error(f"{arguments.out} cannot be written, or holds something else than a rerun")
    return arguments


def main() -> int:
    arguments = parse()
    results = [
        Result(claim.words, claim.page, Verdict.NOT_RUN, "It was not reached.") for claim in CLAIMS
    ]

    with tempfile.TemporaryDirectory() as scratch:
        runner = Runner(Path(scratch), arguments.quick)
        for claim, result in zip(CLAIMS, results, strict=True):
            if arguments.only and claim.name not in arguments.only:
                result.evidence = "It was not asked for."
                continue

            print(f"[{CLAIMS.index(claim) + 1}/{len(CLAIMS)}] {claim.words}", flush=True)
            started = time.monotonic()
            result.verdict, result.evidence = judge(claim, runner)
            result.seconds = time.monotonic() - started
            print(f"    {result.verdict.value}, after {result.seconds:.0f} s", flush=True)
            if result.verdict is not Verdict.HELD:
                print("    " + result.evidence.replace("\n", "\n    "))

            # A rerun that is stopped keeps what it has found.
            page.write(arguments.out, results, arguments.quick)

    print(f"{page.summary(results)} The page is {arguments.out}.")
    return int(any(result.verdict is Verdict.FAILED for result in results))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
