"""Adds the lensfx nodes to a ComfyUI. Run this with the Python that runs that ComfyUI."""

import argparse
import shutil
from importlib.metadata import version
from pathlib import Path

# The nodes themselves stay in this package, so that upgrading lensfx upgrades them.
_LOADER = "from lensfx.comfyui import NODE_CLASS_MAPPINGS, NODE_DISPLAY_NAME_MAPPINGS\n"

_PROJECT = """\
[project]
name = "lensfx-nodes"
version = "{0}"
description = "Depth of field, bokeh and bloom."
license = {{ text = "Apache-2.0" }}
dependencies = ["lensfx=={0}"]

[tool.comfy]
DisplayName = "lensfx"
"""


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m lensfx.comfyui", description=__doc__)
    parser.add_argument("comfyui", type=Path, help="the folder that holds custom_nodes")
    nodes = parser.parse_args().comfyui / "custom_nodes"
    if not nodes.is_dir():
        parser.error(f"{nodes} is not a folder")
    # ComfyUI imports a folder under its name, so one called lensfx would hide the package.
    loader = nodes / "lensfx-nodes/__init__.py"
    if loader.parent.exists() and not (loader.is_file() and loader.read_bytes().split() == _LOADER.encode().split()):
        parser.error(f"{loader.parent} holds something else; move it away first")
    examples = "example_workflows"
    shutil.copytree(Path(__file__).parent / examples, loader.parent / examples, dirs_exist_ok=True)
    (loader.parent / "pyproject.toml").write_text(_PROJECT.format(version("lensfx")), "utf-8")
    loader.write_text(_LOADER, "utf-8")
    print(f"Added {loader.parent}. Restart ComfyUI.")


if __name__ == "__main__":
    main()
