"""Hatch's build hook. It puts the jar and the generated functions into python/lensfx, where git ignores them."""

import json
import os
import shutil
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# Hatch loads this file by its path.
sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from package import payload, python_api


class WheelHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        source = payload.ROOT / "python/lensfx"
        bundled = source / "_java"
        if prebuilt := os.environ.get(payload.PREBUILT_VARIABLE):
            payload.remove(bundled)
            shutil.copytree(prebuilt, bundled)
        else:
            payload.build(bundled)
        catalog = json.loads(payload.catalog(bundled, bundled / "settings.json"))
        (source / "_verbs.py").write_text(python_api.generate(catalog), "utf-8")
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{payload.this_platform().wheel_tag}"
