#!/usr/bin/env python3
"""Print the functions that glibc's public headers declare, for frontend/library/glibc.txt.

Needs gcc, and dpkg to say which headers are glibc's.
"""

import re
import subprocess
import tempfile
import textwrap
from pathlib import Path

HEADER = re.compile(r"^/usr/include/(?:[\w-]+-linux-gnu/)?((?!bits/|gnu/).*\.h)$", re.MULTILINE)
DECLARATION = re.compile(r"\*/ extern .*?(\w+) \((?!\*)")
# Programs under verification commonly leave a function of their own with this name undefined.
LEFT_OUT = {"error"}


def declared_in(header: str, folder: Path) -> set[str]:
    listing = folder / "declarations"
    command = ["gcc", "-D_GNU_SOURCE", "-fsyntax-only", "-aux-info", str(listing), "-xc", "-"]
    result = subprocess.run(
        command, input=f"#include <{header}>\n", text=True, capture_output=True, check=False
    )
    # A few headers only say that they are no longer to be used.
    return set(DECLARATION.findall(listing.read_text())) if result.returncode == 0 else set()


def main() -> None:
    files = subprocess.check_output(["dpkg", "--listfiles", "libc6-dev"], text=True)
    names: set[str] = set()
    with tempfile.TemporaryDirectory() as folder:
        for header in HEADER.findall(files):
            names |= declared_in(header, Path(folder))
    print("# The functions that glibc declares, in the order of strcmp; see scripts/list_glibc.py.")
    print(textwrap.fill(" ".join(sorted(names - LEFT_OUT)), 100))


if __name__ == "__main__":
    main()
