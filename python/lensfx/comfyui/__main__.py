"""Adds the lensfx node to a ComfyUI. Run this with the Python that runs that ComfyUI."""

import argparse
import shutil
from pathlib import Path

# The node itself stays in this package, so that upgrading lensfx upgrades it.
_LOADER = "from lensfx.comfyui import NODE_CLASS_MAPPINGS, NODE_DISPLAY_NAME_MAPPINGS\n"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m lensfx.comfyui", description=__doc__)
    parser.add_argument("comfyui", type=Path, help="the folder that holds custom_nodes")
    nodes = parser.parse_args().comfyui / "custom_nodes"
    if not nodes.is_dir():
        parser.error(f"{nodes} is not a folder")
    loader = nodes / "lensfx/__init__.py"
    if loader.parent.exists() and not (loader.is_file() and loader.read_bytes().split() == _LOADER.encode().split()):
        parser.error(f"{loader.parent} holds something else; move it away first")
    shutil.copytree(Path(__file__).parent / "example_workflows", nodes / "lensfx/example_workflows", dirs_exist_ok=True)
    loader.write_text(_LOADER, "utf-8")
    print(f"Added {loader.parent}. Restart ComfyUI.")


if __name__ == "__main__":
    main()
