"""The `plexcut` command."""

import signal
import sys

from . import _core


def main() -> int:
    """Run the command, and give its exit code."""
    # The command handles Ctrl-C itself. Until it does, Python's handler would only put it off.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _core.main(sys.argv)


if __name__ == "__main__":
    sys.exit(main())
