"""Depth of field for ComfyUI's tensors.

An IMAGE is batch x height x width x channels, and a MASK is batch x height x width. Both are floats from 0 to 1,
but the loaders of EXR files pass lights above 1.
"""

import functools
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

import lensfx
from lensfx._jvm import BUNDLED

_LENS_OPTIONS = ["blades", "angle", "squeeze", "rim", "cat-eye", "fringe"]
"""The options of dof that get a widget. Their ranges, defaults and help come from the jar's settings."""

_FOCUS_KEYWORDS = {"likely subject": None, "subject at x, y": "subject_at", "plane at x, y": "focus_at"}
_MASK_KEYWORDS = {"subject": "matte", "blur amount": "mask", "correction": "focus_mask"}
_NO_LOOK = "none"
_PROGRESS_STEPS = 100
"""For each frame."""

_DEVICE_BYTES_A_PIXEL = 160
"""Enough for the lens to render a picture with soft edges in one tile."""

_BRIGHTEST_SDR = 1.25
"""A decoder or a resize overshoots white by less than this."""


@functools.cache
def _dof_options() -> dict[str, dict[str, Any]]:
    catalog = json.loads((BUNDLED / "settings.json").read_text("utf-8"))
    return {option["name"]: option for option in catalog["dof"]["options"]}


def _number(default: float, least: float, most: float, tooltip: str, step: float = 0.01) -> tuple[str, dict[str, Any]]:
    return "FLOAT", {"default": default, "min": least, "max": most, "step": step, "tooltip": tooltip}


def _lens_widget(name: str) -> tuple[str, dict[str, Any]]:
    option = _dof_options()[name]
    least, most = option["range"]
    if option["kind"] == "integer":
        return "INT", {"default": int(option["default"]), "min": least, "max": most, "tooltip": option["help"]}
    return _number(float(option["default"]), least, most, option["help"])


class DepthOfField:
    DESCRIPTION = "Blurs an image as a real lens would. Without a depth image or a mask, the depth is estimated."
    CATEGORY = "image/postprocessing"
    FUNCTION = "render"
    RETURN_TYPES = ("IMAGE",)

    @classmethod
    def INPUT_TYPES(cls) -> dict[str, dict[str, Any]]:
        """A saved workflow holds the widgets' values by position, so add new widgets at the end."""
        options = _dof_options()
        mask_help = (
            "subject: white stays sharp, with soft hair. blur amount: white is full blur, in place of depth."
            " correction: black is sharp, middle grey changes nothing, white is blurred."
        )
        return {
            "required": {
                "image": ("IMAGE",),
                "focus": (list(_FOCUS_KEYWORDS), {"tooltip": "what stays sharp"}),
                "focus_x": _number(50, 0, 100, "percent of the width, from the left", 0.1),
                "focus_y": _number(50, 0, 100, "percent of the height, from the top", 0.1),
                "radius": _number(1.25, 0, 25, "of the background, in percent of the longer side"),
                "look": ([_NO_LOOK, *options["look"]["choices"]], {"tooltip": options["look"]["help"]}),
                **{name.replace("-", "_"): _lens_widget(name) for name in _LENS_OPTIONS},
                "highlights": ("BOOLEAN", {"default": True, "tooltip": "opens lamps into bokeh"}),
                "depth_kind": (options["depth-kind"]["choices"], {"default": "near-white"}),
                "mask_is": (list(_MASK_KEYWORDS), {"tooltip": mask_help}),
                "video": ("BOOLEAN", {"default": False, "tooltip": "the batch is a video, whose focus stays steady"}),
                "fps": _number(24, 1, 240, "of the video"),
            },
            "optional": {"depth": ("IMAGE",), "mask": ("MASK",)},
        }

    def render(self, image: Any, depth: Any = None, mask: Any = None, **widgets: Any) -> tuple[Any]:
        # Only ComfyUI's own process has these.
        import comfy.model_management
        import comfy.utils
        import torch

        frames = _array_of(image)
        options = _options_of(widgets)
        maps = {}
        if depth is not None:
            maps["depth"] = _batch_of("depth", _array_of(depth), len(frames))
            options["depth_kind"] = widgets["depth_kind"]
        masks = None if mask is None else _masks_of(_array_of(mask))
        # Load Image gives a black mask of 64 x 64 for a file without alpha.
        if masks is not None and (masks.shape[1:] != (64, 64) or masks.any()):
            maps[_MASK_KEYWORDS[widgets["mask_is"]]] = _batch_of("mask", masks, len(frames))
        # ComfyUI's models may fill nearly all of the GPU, which would leave room only for small tiles.
        if free_memory := getattr(comfy.model_management, "free_memory", None):
            room = _DEVICE_BYTES_A_PIXEL * frames.shape[1] * frames.shape[2]
            free_memory(room, comfy.model_management.get_torch_device())
        video = lensfx.Video(len(frames), widgets["fps"]) if widgets["video"] else None
        bar = comfy.utils.ProgressBar(_PROGRESS_STEPS * len(frames))

        def report(index: int, share: float) -> None:
            comfy.model_management.throw_exception_if_processing_interrupted()
            bar.update_absolute(round(_PROGRESS_STEPS * (index + share)))

        hdr = bool(np.nanmax(frames) > _BRIGHTEST_SDR)
        if hdr:
            # Its lights are not clipped, so there is nothing to recover.
            options["highlights"] = 0
        result = np.empty(frames.shape, np.float32)
        for index, frame in enumerate(frames):
            options.update({keyword: batch[index] for keyword, batch in maps.items()})
            # lensfx takes floats for linear light. ComfyUI's are gamma-encoded, as integers are.
            photo = _to_linear(frame) if hdr else _to_uint16(frame)
            rendered = lensfx.dof(photo, video=video, progress=functools.partial(report, index), **options)
            result[index] = _to_srgb(rendered) if hdr else rendered / np.float32(65535)
        return (torch.from_numpy(result),)


def _options_of(widgets: dict[str, Any]) -> dict[str, Any]:
    options: dict[str, Any] = {
        "background_radius": f"{widgets['radius']}%",
        "look": None if widgets["look"] == _NO_LOOK else widgets["look"],
        "highlights": "auto" if widgets["highlights"] else 0,
    }
    if point := _FOCUS_KEYWORDS[widgets["focus"]]:
        options[point] = (f"{widgets['focus_x']}%", f"{widgets['focus_y']}%")
    for name in _LENS_OPTIONS:
        keyword = name.replace("-", "_")
        # A widget at its default leaves the setting to the look.
        if widgets[keyword] != float(_dof_options()[name]["default"]):
            options[keyword] = widgets[keyword]
    return options


def _array_of(tensor: Any) -> NDArray[np.float32]:
    return np.asarray(tensor.detach().cpu().float().numpy())


def _masks_of(array: NDArray[np.float32]) -> NDArray[np.float32]:
    """Some nodes leave out the batch's axis, and background removers add one for a channel, second or last."""
    planes = array[..., 0] if array.ndim == 4 and array.shape[3] == 1 else array
    return planes.reshape(-1, *planes.shape[-2:])


def _batch_of(name: str, maps: NDArray[Any], frames: int) -> NDArray[Any]:
    if len(maps) not in (1, frames):
        raise ValueError(f"the batch has {frames} images, so {name} needs 1 or {frames}, not {len(maps)}")
    # Maps that came from 8-bit files get their 8 bits back, so that lensfx smooths their steps as it does a file's.
    if all(map(_has_8_bits, maps)):
        maps = np.stack([np.rint(values * 255).astype(np.uint8) for values in maps])
    return np.broadcast_to(maps, (frames, *maps.shape[1:]))


def _to_uint16(values: NDArray[np.float32]) -> NDArray[np.uint16]:
    return np.asarray(np.rint(np.nan_to_num(values).clip(0, 1) * 65535), np.uint16)


def _to_linear(encoded: NDArray[np.float32]) -> NDArray[np.float32]:
    """sRGB's curve, continued above 1. Alpha stays as it is."""
    light, colour = encoded.copy(), encoded[..., :3]
    light[..., :3] = np.where(colour > 0.04045, ((colour.clip(0) + 0.055) / 1.055) ** 2.4, colour / 12.92)
    return light


def _to_srgb(light: NDArray[np.float32]) -> NDArray[np.float32]:
    encoded, colour = light.copy(), light[..., :3]
    encoded[..., :3] = np.where(colour > 0.0031308, 1.055 * colour.clip(0) ** (1 / 2.4) - 0.055, colour * 12.92)
    return encoded


def _has_8_bits(values: NDArray[np.float32]) -> bool:
    levels = values * 255
    return bool(values.min() >= 0 and values.max() <= 1 and np.abs(np.rint(levels) - levels).max() < 1e-3)
