#!/usr/bin/env python3
"""Print "N passed, N failed" for the folders of results that `make test` left."""
import re
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def count_unit(log: Path) -> Counter[str]:
    """A cmocka test that began and did not pass has failed, also if it crashed."""
    text = log.read_text(errors="replace")
    passed = text.count("[       OK ]")
    failed = text.count("[ RUN      ]") - passed
    if re.search(r"^exit status \d+\n\Z", text, re.MULTILINE):
        failed = max(failed, 1)
    return Counter(passed=passed, failed=failed)


def outcome(case: ElementTree.Element) -> str:
    tags = {child.tag for child in case}
    if tags & {"failure", "error"}:
        return "failed"
    return "skipped" if "skipped" in tags else "passed"


def main() -> None:
    total: Counter[str] = Counter()
    for folder in map(Path, sys.argv[1:]):
        for log in folder.glob("*.log"):
            total += count_unit(log)
        for report in folder.glob("*.xml"):
            total.update(map(outcome, ElementTree.parse(report).iter("testcase")))
    skipped = f", {total['skipped']} skipped" if total["skipped"] else ""
    print(f"{total['passed']} passed, {total['failed']} failed{skipped}")


if __name__ == "__main__":
    main()
