"""The ComfyUI nodes. `python -m lensfx.comfyui PATH/TO/ComfyUI` installs them."""

from typing import Any

from lensfx.comfyui._nodes import Bloom, DepthOfField, Maps, Settings

__all__ = ["NODE_CLASS_MAPPINGS", "NODE_DISPLAY_NAME_MAPPINGS"]

_TITLES = {DepthOfField: "Depth of Field", Settings: "More Settings", Maps: "Blur and Depth Maps", Bloom: "Bloom"}
NODE_CLASS_MAPPINGS: dict[str, Any] = {f"LensFx{node.__name__}": node for node in _TITLES}
NODE_DISPLAY_NAME_MAPPINGS = {f"LensFx{node.__name__}": f"{title} (lensfx)" for node, title in _TITLES.items()}
