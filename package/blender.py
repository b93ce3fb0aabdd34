"""Packs the extension for Blender."""

import json
import zipfile
from pathlib import Path

from package import payload

_MANIFEST = """\
schema_version = "1.0.0"
id = "lensfx"
version = "{version}"
name = "lensfx"
tagline = "The camera's depth of field, without its noise"
maintainer = "lensfx"
type = "add-on"
tags = ["Render", "Camera"]
blender_version_min = "4.2.0"
license = ["SPDX:Apache-2.0"]

[permissions]
files = "Runs the lensfx command on each rendered frame"
"""


def pack(built: Path, dist: Path) -> None:
    options = json.loads(payload.catalog(built, payload.WORK / "settings.json"))["dof"]["options"]
    choices = {option["name"]: option["choices"] for option in options if option["name"] in ("look", "lens")}
    with zipfile.ZipFile(dist / f"lensfx-{payload.version()}-blender.zip", "w", zipfile.ZIP_DEFLATED) as extension:
        for file in [*sorted(payload.ROOT.glob("blender/lensfx_blender/*.py")), payload.ROOT / "LICENSE"]:
            extension.write(file, file.name)
        extension.writestr("choices.json", json.dumps(choices))
        extension.writestr("blender_manifest.toml", _MANIFEST.format(version=payload.version()))
