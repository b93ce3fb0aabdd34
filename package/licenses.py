"""Collects the licences of the libraries in the jar. A dependency that is not listed here stops the build."""

import importlib.metadata
import re
import shutil
import zipfile
from pathlib import Path
from typing import NamedTuple


class UnknownLicenseError(Exception):
    """The jar holds a library whose licence nobody has looked up."""


class Dependency(NamedTuple):
    group: str
    artifact: str
    version: str
    jar: Path


class License(NamedTuple):
    spdx: str
    copyright: str = ""
    """The line that MIT and BSD need above their text."""


_JLINE = License("BSD-3-Clause", "Copyright (c) 2002-2024, the original author or authors.")
_SLF4J = License("MIT", "Copyright (c) 2004-2022 QOS.ch Sarl (Switzerland)")
LICENSES = {
    "com.microsoft.onnxruntime:onnxruntime": License("MIT", "Copyright (c) Microsoft Corporation"),
    "info.picocli:picocli": License("Apache-2.0"),
    "me.tongfei:progressbar": License("MIT", "Copyright (c) Tongfei Chen and contributors"),
    # Or LGPL-2.1, at the user's choice.
    "net.java.dev.jna:jna": License("Apache-2.0"),
    # Or EPL-2.0, at the user's choice.
    **{
        f"org.eclipse.jetty:jetty-{part}": License("Apache-2.0")
        for part in ("alpn-client", "client", "http", "io", "util")
    },
    "org.jline:jline-native": _JLINE,
    "org.jline:jline-terminal": _JLINE,
    "org.jocl:jocl": License("MIT", "Copyright (c) Marco Hutter"),
    "org.jspecify:jspecify": License("Apache-2.0"),
    "org.openpnp:opencv": License("Apache-2.0"),
    "org.slf4j:slf4j-api": _SLF4J,
    "org.slf4j:slf4j-nop": _SLF4J,
    "tools.jackson.core:jackson-core": License("Apache-2.0"),
    "tools.jackson.jr:jackson-jr-objects": License("Apache-2.0"),
}

OPENCV_WHEEL = "opencv-python-headless"
"""OpenCV's jar has no notices for the codecs and Intel's IPP that it links. OpenCV's wheel of that release has them."""

_LISTED = re.compile(r"\s+([^:]+):([^:]+):jar:(?:[^:]+:)?([^:]+):(?:compile|runtime):(.+\.jar)(?: .*)?")
_NOTICE = re.compile(r"(META-INF/)?[^/]*(licen[sc]e|notice)[^/]*(?<!\.class)", re.IGNORECASE)


def parse_dependencies(listing: str) -> list[Dependency]:
    """Reads the output of Maven's dependency:list, in which each dependency is an indented line."""
    dependencies = []
    for line in listing.splitlines():
        if line.startswith(" ") and line.strip():
            parts = _LISTED.fullmatch(re.sub(r"\x1b\[[\d;]*m", "", line))
            if parts is None:
                raise UnknownLicenseError(f"cannot tell which library this is: {line.strip()}")
            dependencies.append(Dependency(parts[1], parts[2], parts[3], Path(parts[4])))
    if not dependencies:
        raise UnknownLicenseError("Maven listed no dependencies")
    return dependencies


def write(dependencies: list[Dependency], project: Path, folder: Path) -> None:
    """Writes lensfx's licence, an index, and a folder for each library with its licence and the notices in its jar."""
    folder.mkdir()
    shutil.copyfile(project / "LICENSE", folder / "LICENSE")
    index = ["lensfx is under Apache-2.0 (LICENSE). It bundles these libraries; each has a folder here.", ""]
    for library in sorted(dependencies):
        name = f"{library.group}:{library.artifact}"
        if name not in LICENSES:
            raise UnknownLicenseError(f"the licence of {name} is not known; add it to package/licenses.py")
        spdx, holder = LICENSES[name]
        text = project / ("LICENSE" if spdx == "Apache-2.0" else f"package/license-texts/{spdx}.txt")
        own = folder / library.artifact
        own.mkdir()
        (own / f"{spdx}.txt").write_text((f"{holder}\n\n" if holder else "") + text.read_text("utf-8"), "utf-8")
        with zipfile.ZipFile(library.jar) as jar:
            for notice in filter(_NOTICE.fullmatch, jar.namelist()):
                (own / Path(notice).name).write_bytes(jar.read(notice))
        if name == "org.openpnp:opencv":
            (own / "THIRD-PARTY.txt").write_text(_opencv_notices(library.version), "utf-8")
        index.append(f"{name}:{library.version}  {spdx}")
    (folder / "README.txt").write_text("\n".join(index) + "\n", "utf-8")


def _opencv_notices(version: str) -> str:
    wheel = importlib.metadata.distribution(OPENCV_WHEEL)
    notices = wheel.read_text("LICENSE-3RD-PARTY.txt")
    if notices is None or wheel.version.split(".")[:3] != version.split("-")[0].split("."):
        raise UnknownLicenseError(f"{OPENCV_WHEEL} {wheel.version} does not have the notices of OpenCV {version}")
    return (
        "These notices come with OpenCV's own builds of this release. lensfx bundles the image codecs, zlib, Protobuf\n"
        "and Intel IPP. It does not bundle FFmpeg, Qt, or the libraries that those need.\n\n" + notices
    )
