"""The packages' licences follow from Maven's list of dependencies."""

import zipfile
from pathlib import Path

import pytest

from package import licenses, payload


def write_for(library: str, folder: Path) -> Path:
    jar = folder / "a library.jar"
    with zipfile.ZipFile(jar, "w") as content:
        content.writestr("META-INF/NOTICE", "its notice")
    listing = f"\nThe following files have been resolved:\n   {library}:jar:1.0:compile:{jar} (optional) -- module a\n"
    licenses.write(licenses.parse_dependencies(listing), payload.ROOT, folder / "licenses")
    return folder / "licenses"


def test_a_library_gets_its_licence_and_the_notices_in_its_jar(tmp_path: Path) -> None:
    folder = write_for("org.jocl:jocl", tmp_path)
    assert (folder / "jocl/MIT.txt").read_text().startswith("Copyright (c) Marco Hutter\n\nPermission is")
    assert (folder / "jocl/NOTICE").read_text() == "its notice"
    assert "org.jocl:jocl:1.0  MIT" in (folder / "README.txt").read_text()


def test_an_unknown_library_stops_the_build(tmp_path: Path) -> None:
    with pytest.raises(licenses.UnknownLicenseError, match="example:new is not known"):
        write_for("example:new", tmp_path)
