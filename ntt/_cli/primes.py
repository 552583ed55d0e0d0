"""`ntt primes`."""

from __future__ import annotations

import argparse

from ntt import primes
from ntt._cli import options
from ntt._cli.progress import progress
from ntt.io import write_ints


def configure(parser: argparse.ArgumentParser) -> None:
    parser.description = (
        "The largest primes below 2^B that are 1 modulo N, and so have transforms of length N."
    )
    parser.epilog = "example:\n  ntt primes --bits 30 --order 2^23 --count 3"
    parser.add_argument("--bits", required=True, type=options.number, metavar="B")
    parser.add_argument(
        "--order", required=True, type=options.number, metavar="N", help="such as 1024 or 2^23"
    )
    parser.add_argument(
        "--count", default=1, type=options.number, metavar="K", help="how many (default: 1)"
    )


def run(args: argparse.Namespace) -> int:
    with progress("searching"):
        found = primes.find(args.bits, args.order, args.count)
    write_ints(found, "-")
    return 0
