"""xmltodict in its streaming mode, as a worker of the benchmark.

Takes the rows' tag and depth. For each folder named on standard input it
makes one pass, and answers with the rows and the nanoseconds of CPU time.
"""

import sys
import time
from pathlib import Path

import xmltodict


def read(folder: Path, row_tag: str, depth: int) -> int:
    rows = 0

    def count(path: list[tuple[str, object]], _item: object) -> bool:
        nonlocal rows
        rows += path[-1][0] == row_tag
        return True

    for file in sorted(folder.iterdir()):
        with file.open("rb") as xml:
            xmltodict.parse(xml, item_depth=depth, item_callback=count)
    return rows


for line in sys.stdin:
    start = time.process_time_ns()
    found = read(Path(line.rstrip("\n")), sys.argv[1], int(sys.argv[2]))
    print(found, time.process_time_ns() - start, flush=True)
