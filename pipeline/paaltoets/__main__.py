"""`python -m paaltoets`, for where the `paaltoets` command is not on the path."""

import sys

from paaltoets.cli import main

if __name__ == "__main__":
    sys.exit(main())
