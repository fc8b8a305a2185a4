"""The `vizmorph` command."""

import signal
import sys

from . import _native


def main() -> None:
    # The program has a handler of its own, which clears away unfinished files.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command_line(["vizmorph", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
