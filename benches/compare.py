"""Times vizmorph and its peers in one run, and prints each target's ratio. Exits 1 if one is missed."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

import native
import peers
import web
from product import Product


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    parser.add_argument("only", nargs="*", help="run only the targets whose names start with one of these")
    arguments = parser.parse_args()
    missed = 0
    with tempfile.TemporaryDirectory() as folder:
        product = Product(arguments.binary, Path(folder))
        targets = native.targets(product) + web.targets(product)
        chosen = [target for target in targets if target.name.startswith(tuple(arguments.only) or "")]
        if not chosen:
            parser.error("no target has such a name")
        print(f"{'target':<20}{'ms':>8}  {'beside':<17}{'ms':>8}  ratio")
        for target in chosen:
            ours, theirs = target.measure()
            ratio = theirs / ours if target.is_speedup else ours / theirs
            holds = ratio >= target.bound if target.is_speedup else ratio <= target.bound
            missed += not holds
            meaning = "as fast, at least" if target.is_speedup else "as much, at most"
            verdict = f"{ratio:.2f}x {meaning} {target.bound:g}x: {'holds' if holds else 'MISSED'}"
            print(f"{target.name:<20}{ours:>8.1f}  {target.reference:<17}{theirs:>8.1f}  {verdict}", flush=True)
        print(f"{product.adapter}, {os.cpu_count()} cores, {peers.WIDTH}x{peers.HEIGHT}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
