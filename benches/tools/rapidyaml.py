"""Print the seconds that rapidyaml takes to read FILE and write it to memory as FORMAT.

usage: rapidyaml.py yaml|json FILE
"""

import sys
import time
from pathlib import Path

import ryml


def main() -> None:
    emit = ryml.emit_json_in_place if sys.argv[1] == "json" else ryml.emit_yaml_in_place
    path = Path(sys.argv[2])
    size = path.stat().st_size
    output = bytearray(4 * size + 4096)

    start = time.perf_counter()
    text = bytearray(size)
    with path.open("rb") as file:
        file.readinto(text)
    tree = ryml.parse_in_place(text)
    emit(tree, output)
    print(time.perf_counter() - start)


main()
