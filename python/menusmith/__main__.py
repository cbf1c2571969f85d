"""The `menusmith` command, which `python -m menusmith` also runs."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command on the process's arguments, and return its exit code."""
    # The command answers Ctrl-C itself, with the best bounds so far.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run_command(["menusmith", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
