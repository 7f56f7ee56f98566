"""The rules of docs/architecture.md that the build cannot enforce."""

import re
from collections import defaultdict

from product import ROOT, ProductTest

STAGES = re.findall(r"^\| `(\w+)/", (ROOT / "docs/architecture.md").read_text(), re.MULTILINE)
SOURCES = [path for stage in STAGES for path in (ROOT / stage).rglob("*.[ch]")]
# A body or an alias; a forward declaration defines nothing.
TYPE_DEFINITION = re.compile(
    r"^\} (\w+);|^struct (\w+) \{|^typedef (?!struct \w+ \w+;)[^{;]*?(\w+);", re.MULTILINE
)
READERS_OF_THE_CLOCK = {
    "driver/main.c",
    "driver/output/reason.c",
    "driver/process/supervisor.c",
    "driver/search/scheduler.c",
    "support/resources.c",
}


class StructureTest(ProductTest):
    def test_no_type_is_defined_in_two_headers(self):
        headers = defaultdict(set)
        for path in SOURCES:
            for names in TYPE_DEFINITION.findall(path.read_text()) if path.suffix == ".h" else []:
                headers["".join(names)].add(path)
        self.assertGreater(len(headers), 100)
        self.assertEqual({name: paths for name, paths in headers.items() if len(paths) > 1}, {})

    def test_no_folder_is_more_than_three_deep(self):
        self.assertEqual(max(len(path.parent.relative_to(ROOT).parts) for path in SOURCES), 3)

    def test_each_technique_has_its_folder(self):
        listing = self.ctrbmc(1, "--only-technique", "?", "a.c").stderr
        names = listing.strip().rpartition("are: ")[2].split(", ")
        folders = [path.parent.name for path in ROOT.glob("techniques/*/technique.c")]
        self.assertCountEqual(names, folders)

    def test_only_limits_and_reports_read_the_clock(self):
        readers = {
            str(path.relative_to(ROOT))
            for path in SOURCES
            if path.suffix == ".c"
            and path.relative_to(ROOT).parts[0] not in ("report", "frontend")
            and re.search(r"clock_seconds|clock_gettime|gettimeofday", path.read_text())
        }
        self.assertEqual(readers, READERS_OF_THE_CLOCK)
