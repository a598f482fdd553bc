"""Refuses an include within core/ that runs against its rows (docs/architecture.md)."""

import re
import sys
from pathlib import Path

# A folder may include itself and those that come before it.
ROWS = (
    ("simd", "math", "sphere"),
    ("bands", "array", "health", "layout", "sources", "sectors", "mixing", "output"),
    ("handover", "plan", "render"),
    ("engine",),
    ("scene", "evaluation", "calibration", "measurement"),
)
ORDER = [folder for row in ROWS for folder in row]
INCLUDE = re.compile(r'\s*#\s*include\s*(?:"([^"]+)"|<(core/[^>]+)>)')


def findings(core: Path) -> list[str]:
    found = []
    for path in sorted(core.glob("*/**/*.[ch]pp")):
        own = path.relative_to(core).parts[0]
        if own not in ORDER:
            found.append(f"{path}: core/{own} has no place in the rows of scripts/layers.py")
            continue
        allowed = tuple(f"core/{folder}/" for folder in ORDER[: ORDER.index(own) + 1])
        for number, line in enumerate(path.read_text().splitlines(), 1):
            if match := INCLUDE.match(line):
                target = match[1] or match[2]
                if not target.startswith(allowed) or ".." in target:
                    found.append(f"{path}:{number}: core/{own} may not include {target}")
    return found


if __name__ == "__main__":
    problems = findings(Path(sys.argv[1]))
    sys.exit("\n".join(problems) if problems else 0)
