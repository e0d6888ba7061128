"""Builds fragmc's archive with Maven, and puts its launchers, jars and licences in the wheel."""

import shutil
import subprocess
import tempfile
import zipfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

CHECKOUT = Path(__file__).resolve().parent.parent
NAMESPACES = {"": "http://maven.apache.org/POM/4.0.0"}


def _pom() -> ElementTree.Element:
    if not (CHECKOUT / "distribution" / "pom.xml").is_file():
        raise SystemExit("error: fragmc is built from a whole checkout, not from python/ alone")
    return ElementTree.parse(CHECKOUT / "pom.xml").getroot()


def version() -> str:
    """The version of the jars."""
    return _pom().findtext("version", "", NAMESPACES)


class Archive(BuildHookInterface):  # type: ignore[type-arg]
    """Builds in a copy, so that no stale jar gets in and the checkout is left as it was."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if self.target_name != "wheel" or version == "editable":
            raise SystemExit(
                "error: fragmc has no sdist and no editable install, as its Java sources are "
                "outside python/; make a wheel with `pip wheel --no-deps ./python`"
            )
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit(
                "error: building fragmc needs Maven (mvn) and a JDK, version 17 or later; "
                "a wheel that was built elsewhere needs neither"
            )
        self._scratch = tempfile.TemporaryDirectory(prefix="fragmc-")
        source = Path(self._scratch.name, "source")
        ignored = shutil.ignore_patterns(
            "target", ".git", ".venv", "venv", ".build", ".*_cache", "node_modules"
        )
        shutil.copytree(CHECKOUT, source, symlinks=True, ignore=ignored)
        skipped = ["maven.test.skip", "maven.javadoc.skip", "maven.source.skip"]
        flags = ["-B", "-q", "-pl", "distribution", "-am", *(f"-D{name}=true" for name in skipped)]
        if subprocess.run([maven, *flags, "package"], cwd=source, check=False).returncode != 0:
            raise SystemExit("error: Maven failed, as above; it needs a JDK, version 17 or later")
        name = f"fragmc-{self.metadata.version}"
        with zipfile.ZipFile(source / "distribution" / "target" / f"{name}.zip") as archive:
            archive.extractall(self._scratch.name)
        for folder in ("bin", "lib", "licenses"):
            built = Path(self._scratch.name, name, folder)
            build_data["force_include"][str(built)] = f"fragmc/_archive/{folder}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self._scratch.cleanup()
