"""`python -m ntt`."""

import sys

from ntt._cli import main

if __name__ == "__main__":
    sys.exit(main())
