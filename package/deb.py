"""The Debian package: the archive's folder in /usr/lib/lensfx, with a man page, completion and a desktop entry."""

import gzip
import os
import re
import shutil
from pathlib import Path

from package import payload

# OpenCV's library needs this glibc.
_CONTROL = """\
Package: lensfx
Version: {version}
Architecture: {architecture}
Maintainer: {maintainer}
Installed-Size: {kilobytes}
Depends: libc6 (>= 2.29), libstdc++6, ocl-icd-libopencl1 | libopencl1, pocl-opencl-icd | opencl-icd
Recommends: ffmpeg, libheif1, xdg-utils
Section: graphics
Priority: optional
Description: depth of field, bokeh and bloom for photos and videos
 lensfx gives a photo, a render or a video the look of a real lens. It is a
 command and a page in the browser. Its pixels are computed by OpenCL kernels,
 on a GPU or without one. It brings its own Java runtime.
"""


def pack(tree: Path, dist: Path) -> None:
    """It has no maintainer scripts: lensfx writes only into each user's cache."""
    root = payload.WORK / "deb"
    payload.remove(root)
    shutil.copytree(tree, root / "usr/lib/lensfx", symlinks=True)
    (root / "usr/bin").mkdir()
    (root / "usr/bin/lensfx").symlink_to("../lib/lensfx/bin/lensfx")
    sources = payload.ROOT / "package/linux"
    completion = _lensfx(tree, "completion")
    files = {
        "applications/lensfx.desktop": (sources / "lensfx.desktop").read_bytes(),
        "icons/hicolor/scalable/apps/lensfx.svg": (sources / "lensfx.svg").read_bytes(),
        "bash-completion/completions/lensfx": completion.encode(),
        "man/man1/lensfx.1.gz": gzip.compress(_man_page(tree).encode(), mtime=0),
        "doc/lensfx/copyright": b"The files named here are in /usr/lib/lensfx/licenses and /usr/lib/lensfx/runtime.\n\n"
        + (tree / "licenses/README.txt").read_bytes(),
    }
    for name, content in files.items():
        file = root / "usr/share" / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content)
    control = _CONTROL.format(
        version=payload.version(),
        architecture=payload.run("dpkg", "--print-architecture").strip(),
        maintainer=f"{os.environ.get('DEBFULLNAME', 'lensfx')} <{os.environ.get('DEBEMAIL', 'root@localhost')}>",
        kilobytes=sum(file.lstat().st_size for file in root.rglob("*")) // 1024,
    )
    (root / "DEBIAN").mkdir()
    (root / "DEBIAN/control").write_text(control, "utf-8")
    # Half of it is the jar, which is compressed already, so xz would gain little for its time.
    payload.run("dpkg-deb", "--root-owner-group", "-Zgzip", "-z6", "--build", root, dist)


def _lensfx(tree: Path, *arguments: str) -> str:
    return payload.run(
        tree / "runtime/bin/java", f"@{tree}/lib/jvm.options", "-jar", tree / "lib/lensfx.jar", *arguments
    )


def _man_page(tree: Path) -> str:
    """Turns the help of every verb into a section."""
    overview = _lensfx(tree, "--help")
    verbs = re.findall(r"^  ([a-z][\w-]*)  ", overview.partition("Verbs:")[2], re.MULTILINE)
    lines = [
        f'.TH LENSFX 1 "" "lensfx {payload.version()}" "User Commands"',
        ".SH NAME",
        r"lensfx \- give pictures the look of a real lens",
    ]
    lines += [".SH SYNOPSIS", *_help_as_roff(overview)]
    for verb in verbs:
        lines += [f".SH LENSFX {verb.upper()}", *_help_as_roff(_lensfx(tree, verb, "--help"))]
    lines += [".SH ENVIRONMENT", ".TP", ".B LENSFX_JAVA_OPTS", "Options for the Java runtime."]
    lines += [".SH EXIT STATUS", "0 when all is done, 1 if an input or the device failed, and 2 for wrong usage."]
    return "\n".join(lines) + "\n"


def _help_as_roff(text: str) -> list[str]:
    lines = []
    for line in text.splitlines():
        # \& keeps a line that starts with a dot or an apostrophe from being a request.
        words = r"\&" + line.strip().replace("\\", r"\e").replace("-", r"\-")
        indent = len(line) - len(line.lstrip())
        if not line.strip():
            lines.append(".PP")
        elif indent == 0:
            lines += [".SS " + words[:-1]] if line.endswith(":") else [words, ".br"]
        elif indent > 8:
            # The rest of an option's description.
            lines.append(words)
        elif line.lstrip().startswith("lensfx "):
            lines += [words, ".br"]
        else:
            term, _, description = words.partition("  ")
            lines += [".TP", rf"\fB{term}\fR", r"\&" + description.strip()]
    return lines
