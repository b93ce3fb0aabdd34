"""The ComfyUI node. `python -m lensfx.comfyui PATH/TO/ComfyUI` installs it."""

from lensfx.comfyui._node import DepthOfField

__all__ = ["NODE_CLASS_MAPPINGS", "NODE_DISPLAY_NAME_MAPPINGS"]

NODE_CLASS_MAPPINGS = {"LensFxDepthOfField": DepthOfField}
NODE_DISPLAY_NAME_MAPPINGS = {"LensFxDepthOfField": "Depth of Field (lensfx)"}
