"""Fails unless every library in a folder of jars has its licence texts, and is unmodified.

Usage: licenses.py JARS LICENSES [ORIGINALS], where ORIGINALS holds the jars as Maven gave them.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from zipfile import ZipFile

INDEX = "THIRD-PARTY.txt"
LEGAL_TEXT = re.compile(r"(LICEN[CS]E|NOTICE|COPYING)(\.txt|\.md)?$")


def field(entry: str, name: str) -> list[str]:
    return " ".join(re.findall(rf"^  {name}: (.*)", entry, re.MULTILINE)).split()


def texts_by_jar(licenses: Path) -> dict[str, list[Path]]:
    return {
        "{1}-{2}.jar".format(*coordinates.split(":")): [
            licenses / text for text in field(entry, "texts")
        ]
        for entry in (licenses / INDEX).read_text().split("\n\n")
        for coordinates in field(entry, "jars")
    }


def faults_of(jar: Path, texts: list[Path]) -> Iterator[str]:
    if not texts or not all(text.is_file() and text.stat().st_size for text in texts):
        yield f"{jar.name} lacks an entry in {INDEX}, or a text that its entry names"
        return
    shipped = [text.read_bytes().split() for text in texts]
    with ZipFile(jar) as content:
        for name in filter(LEGAL_TEXT.search, content.namelist()):
            if content.read(name).split() not in shipped:
                yield f"{jar.name} carries {name}, which is not among its texts"


def is_copy(jar: Path, original: Path) -> bool:
    return original.is_file() and jar.read_bytes() == original.read_bytes()


def faults(jars: Path, licenses: Path, originals: Path | None = None) -> Iterator[str]:
    listed = texts_by_jar(licenses)
    for jar in sorted(jars.glob("*.jar")):
        if not jar.name.startswith("fragmc-"):
            yield from faults_of(jar, listed.pop(jar.name, []))
            if originals and not is_copy(jar, originals / jar.name):
                yield f"{jar.name} is not the jar that Maven gave"
    for name in listed:
        yield f"{name} is in {INDEX}, but is not shipped"


if __name__ == "__main__":
    sys.exit("\n".join(faults(*map(Path, sys.argv[1:]))) or None)
