"""Runs clang-tidy on the given files, quickly.

clang-tidy spends most of its time in library headers, so files with the same flags are checked together as
one translation unit. A file that is blamed there is checked again alone, which removes findings that only
come from the company, such as equal names in anonymous namespaces. Clean results are cached by content.
"""

import functools
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "sectord" / "tidy"
BATCH_SIZE = 40
# Highway compiles the same text once for each instruction set; reading it once is enough.
EXTRA_FLAGS = ("-DHWY_COMPILE_ONLY_STATIC", "-Wno-unknown-warning-option", "-Wno-error")

INCLUDE = re.compile(r'^\s*#\s*include\s*"([^"]+)"', re.M)
PRECOMPILED = re.compile(r' -fpch-preprocess| -Winvalid-pch| -include ("[^"]*|\S*)cmake_pch\.hxx"?')
FINDING = re.compile(r"^(.+?):\d+:\d+: (?:fatal error|error|warning): ", re.M)
ANONYMOUS_NAMESPACE = re.compile(r"^namespace \{$(.*?)^\}  // namespace$", re.M | re.S)
DEFINED_NAME = re.compile(r"^(?!TEST|template)[\w\[][^(={\n]*?(\w+)(?: final)? ?(?:[(={;]|: )", re.M)


@dataclass(frozen=True)
class Source:
    path: Path
    flags: tuple[str, ...]


def compiled_sources() -> list[Source]:
    sources: dict[Path, Source] = {}
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        path = Path(entry["file"]).resolve()
        words = shlex.split(PRECOMPILED.sub("", entry["command"]))
        if BUILD not in path.parents:
            sources[path] = Source(path, tuple(words[1 : words.index("-o")]))
    return list(sources.values())


def generate_headers() -> None:
    """Brings the compile commands and protoc's output up to date, without compiling anything."""
    ninja = ["ninja", "-C", str(BUILD)]
    subprocess.run([*ninja, "build.ninja"], check=True, stdout=subprocess.DEVNULL)
    targets = subprocess.check_output([*ninja, "-t", "targets", "all"], text=True)
    if headers := re.findall(r"^([^/].*\.pb\.h): ", targets, re.M):
        subprocess.run([*ninja, *headers], check=True, stdout=subprocess.DEVNULL)


@functools.cache
def text_of(path: Path) -> str:
    return path.read_text(errors="replace")


@functools.cache
def files_read(source: Source) -> frozenset[Path]:
    """The source and the project's headers that it includes, generated ones too."""
    named = (Path(flag.removeprefix("-I")) for flag in source.flags if flag.startswith(("-I", "/")))
    folders = [folder for folder in named if ROOT in (folder, *folder.parents)]
    found, pending = {source.path}, [source.path]
    while pending:
        path = pending.pop()
        for name in INCLUDE.findall(text_of(path)):
            candidates = (folder / name for folder in (path.parent, *folders))
            header = next((file.resolve() for file in candidates if file.is_file()), None)
            if header and header not in found:
                found.add(header)
                pending.append(header)
    return frozenset(found)


@functools.cache
def tool_state() -> str:
    version = subprocess.check_output(["clang-tidy", "--version"], text=True)
    return version + text_of(ROOT / ".clang-tidy") + text_of(Path(__file__))


def clean_marker(source: Source) -> Path:
    flags = " ".join(flag for flag in source.flags if flag != "-Werror")
    parts = [tool_state(), str(source.path), flags, *sorted(map(text_of, files_read(source)))]
    return CACHE / hashlib.sha256("\0".join(parts).replace(str(ROOT), "").encode()).hexdigest()


def is_test(source: Source) -> bool:
    """Whether it is all in one anonymous namespace, which can then be given a name of its own."""
    text = text_of(source.path)
    return "\nTEST" in text and text.count("\nnamespace {\n") == 1


def batch_flags(batch: list[Source]) -> list[str]:
    """Tests of different programs differ only in their folders and definitions, and get them all."""
    flags = list(batch[0].flags)
    for source in batch[1:]:
        for before, flag in zip(("", *source.flags), source.flags):
            if flag not in flags and (flag.startswith(("-I", "-D")) or before == "-isystem"):
                flags += [before, flag] if before == "-isystem" else [flag]
    return flags


def private_names(source: Source) -> set[str]:
    blocks = ANONYMOUS_NAMESPACE.findall(text_of(source.path))
    return {name for block in blocks for name in DEFINED_NAME.findall(block)}


def batches(sources: list[Source]) -> list[list[Source]]:
    """Groups sources that are likely to compile together. A wrong guess only costs time."""
    alone: list[list[Source]] = []
    groups: list[tuple[list[Source], set[str]]] = []
    for source in sources:
        if "foreach_target.h" in text_of(source.path):
            alone.append([source])
            continue
        names = set() if is_test(source) else private_names(source)
        for members, taken in groups:
            alike = is_test(members[0]) if is_test(source) else members[0].flags == source.flags
            if alike and len(members) < BATCH_SIZE and not names & taken:
                members.append(source)
                taken |= names
                break
        else:
            groups.append(([source], names))
    return sorted([members for members, _ in groups] + alone, key=len, reverse=True)


def run_tidy(batch: list[Source]) -> subprocess.CompletedProcess[str]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [source.path for source in batch]
        for index, source in enumerate(batch):
            if len(batch) > 1 and is_test(source):
                paths[index] = Path(folder, f"test_{index}.cpp")
                # The declaration keeps clang-tidy from asking to join the two namespaces.
                opening = f"\nvoid keep_apart_{index}(); namespace test_{index} {{\n"
                paths[index].write_text(text_of(source.path).replace("\nnamespace {\n", opening))
        unit = Path(folder, "unit.cpp")
        unit.write_text("".join(f'#include "{path}"  // NOLINT\n' for path in paths))
        main = unit if len(batch) > 1 else paths[0]
        command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(main), "--"]
        command += [*batch_flags(batch), *EXTRA_FLAGS]
        result = subprocess.run(command, cwd=BUILD, capture_output=True, text=True, check=False)
    for path, source in zip(paths, batch):
        result.stdout = result.stdout.replace(str(path), str(source.path))
    return result


def check(batch: list[Source]) -> bool:
    """Prints the findings, and returns whether there were none."""
    if not batch:
        return True
    result = run_tidy(batch)
    if result.returncode == 0:
        for source in batch:
            clean_marker(source).touch()
        return True
    if len(batch) == 1:
        print(result.stdout or result.stderr, end="", flush=True)
        return False

    blamed = {(BUILD / name).resolve() for name in FINDING.findall(result.stdout)}
    suspects = [source for source in batch if source.path in blamed]
    for header in blamed - {source.path for source in suspects}:
        if not any(header in files_read(source) for source in suspects):
            suspects += [source for source in batch if header in files_read(source)][:1]
    if not suspects:
        half = len(batch) // 2
        return all([check(batch[:half]), check(batch[half:])])
    clean = all([check([source]) for source in suspects])
    others = [source for source in batch if source not in suspects]
    if "clang-diagnostic-error" in result.stdout:  # A compile error hides findings.
        return check(others) and clean
    for source in others:
        if not blamed & files_read(source):
            clean_marker(source).touch()
    return clean


def select(wanted: set[Path]) -> list[Source]:
    """The wanted sources, and one includer for each wanted header that none of them includes."""
    sources = compiled_sources()
    chosen = [source for source in sources if source.path in wanted]
    for path in sorted(wanted):
        if not any(path in files_read(source) for source in chosen):
            includers = [source for source in sources if path in files_read(source)]
            if not includers:
                print(f"note: {path.relative_to(ROOT)} is not part of the build")
            chosen += includers[:1]
    return chosen


def main() -> int:
    generate_headers()
    CACHE.mkdir(parents=True, exist_ok=True)
    chosen = select({Path(name).resolve() for name in sys.argv[1:]})
    stale = [source for source in chosen if not clean_marker(source).exists()]
    work = batches(stale)
    print(f"{len(chosen) - len(stale)} known clean, {len(stale)} to check in {len(work)} runs", flush=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(check, work))) else 1


if __name__ == "__main__":
    sys.exit(main())
