"""Builds what every package holds: the jar for this platform, the launcher's files, and the licences."""

import os
import platform
import re
import shutil
import subprocess
import sys
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from package import licenses

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target/package"
PREBUILT_VARIABLE = "LENSFX_PAYLOAD"
"""Names a finished payload for the wheel's build, which otherwise builds its own."""


class BuildError(Exception):
    """A tool is missing or has failed."""


class Platform(NamedTuple):
    name: str
    """As the profile in pom.xml."""
    wheel_tag: str
    """With the oldest system on which the bundled libraries load."""
    natives: str
    """Matches the paths of this platform's libraries in JNA, JOCL and JLine. The pom filters the others."""


PLATFORMS = {
    ("linux", "x64"): Platform("linux-x64", "manylinux_2_29_x86_64", r"linux[-/]x86[-_]64\b"),
    ("linux", "arm64"): Platform("linux-arm64", "manylinux_2_28_aarch64", r"linux[-/](aarch64|arm64)\b"),
    ("darwin", "x64"): Platform("macos-x64", "macosx_13_0_x86_64", r"(darwin|apple|mac)[-/]x86[-_]64\b"),
    ("darwin", "arm64"): Platform("macos-arm64", "macosx_13_0_arm64", r"(darwin|apple|mac)[-/](aarch64|arm64)\b"),
    ("win32", "x64"): Platform("windows-x64", "win_amd64", r"(win32|windows)[-/]x86[-_]64\b"),
}
_NATIVE_LIBRARY = re.compile(r"(com/sun/jna|lib|org/jline)/.*\.(so|a|dll|dylib|jnilib)")


def this_platform() -> Platform:
    machine = platform.machine().lower()
    found = PLATFORMS.get((sys.platform, {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64"}.get(machine, machine)))
    if found is None:
        raise BuildError(f"there is no package for {sys.platform} on {machine}")
    return found


def version() -> str:
    return ElementTree.parse(ROOT / "pom.xml").getroot().findtext("{*}version", "")


def run(*command: str | Path, env: Mapping[str, str] | None = None) -> str:
    """Returns the command's standard output. The rest is shown only if it fails."""
    done = subprocess.run(command, cwd=ROOT, env=env, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode != 0:
        raise BuildError(f"{Path(command[0]).name} failed:\n{done.stdout}{done.stderr}")
    return done.stdout


def tool(name: str) -> str:
    """Finds Maven, or a program of the JDK."""
    home = os.environ.get("JAVA_HOME")
    found = (home and shutil.which(name, path=str(Path(home, "bin")))) or shutil.which(name)
    if not found:
        raise BuildError(f"{name} is missing. Building lensfx from source needs Maven, and a JDK 17 or newer.")
    return found


def remove(folder: Path) -> None:
    """Deletes a folder if it exists."""
    if folder.exists():
        if sys.platform == "win32":
            # Some of Java's files are read-only, and Windows does not delete those.
            for file in folder.rglob("*"):
                file.chmod(0o777)
        shutil.rmtree(folder)


def build(folder: Path) -> Path:
    """Fills the folder afresh, and returns it."""
    target = this_platform()
    remove(folder)
    folder.mkdir(parents=True)
    listing = folder / "dependencies.txt"
    run(
        tool("mvn"),
        *("--batch-mode", "--quiet", f"-P{target.name}", "-Dmaven.test.skip=true", "package"),
        "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:list",
        *("-DincludeScope=runtime", "-DoutputAbsoluteArtifactFilename=true", f"-DoutputFile={listing}"),
    )
    try:
        licenses.write(licenses.parse_dependencies(listing.read_text("utf-8")), ROOT, folder / "licenses")
    except licenses.UnknownLicenseError as unknown:
        raise BuildError(str(unknown)) from unknown
    listing.unlink()
    _copy_without_foreign_natives(ROOT / f"target/lensfx-{target.name}.jar", folder / "lensfx.jar", target)
    for name in ("launch.sh", "jvm.options"):
        shutil.copyfile(ROOT / "bin" / name, folder / name)
    # bin/package records it. Without it, the command starts more slowly.
    class_list = ROOT / "target/package-classes/classes.list"
    if class_list.exists():
        shutil.copyfile(class_list, folder / class_list.name)
    return folder


def catalog(built: Path, file: Path) -> str:
    """Writes every verb and option of a payload's jar to the file, and returns that JSON."""
    run(tool("java"), "-cp", built / "lensfx.jar", "dev.lensfx.internal.job.SettingsCatalog", file)
    return file.read_text("utf-8")


def _copy_without_foreign_natives(source: Path, copy: Path, target: Platform) -> None:
    with zipfile.ZipFile(source) as jar, zipfile.ZipFile(copy, "w") as trimmed:
        for entry in jar.infolist():
            if not _NATIVE_LIBRARY.fullmatch(entry.filename) or re.search(target.natives, entry.filename.lower()):
                trimmed.writestr(entry, jar.read(entry))
