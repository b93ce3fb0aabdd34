"""The nodes. A saved workflow holds their widgets' values by position, so a new widget goes at the end of its node."""

import dataclasses
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import PIL.Image

import lensfx
from lensfx.comfyui._batches import Batch, array_of, batch_of, masks_of, tensor_of
from lensfx.comfyui._widgets import given, number, options_of, widgets_for

_LENS = ["look", "blades", "angle", "squeeze", "rim", "cat_eye", "fringe"]
_PORTRAIT = ["focus_band", "near_blur", "grain", "lens"]
_RARE = [
    *("method", "roundness", "obstruction", "focal_length", "f_number", "sensor_width", "subject_distance"),
    *("far_blur", "focus", "subject_at", "focus_at", "pull", "ease", "band", "depth_unit", "depth_range", "holes"),
    *("repair", "depth_model", "invert_mask", "steps", "brightness", "sharp_within", "blurred_beyond", "light"),
]
_BLOOM = ["threshold", "knee", "key", "size", "sigma", "levels", "strength", "border", "light"]

_FOCUS_KEYWORDS = {"likely subject": None, "subject at x, y": "subject_at", "plane at x, y": "focus_at"}
_MASK_KEYWORDS = {"subject": "matte", "blur amount": "mask", "correction": "focus_mask"}
_MIDDLE = 50
_DEVICE = "STRING", {"default": "", "tooltip": "its index or a part of its name in 'lensfx devices'; empty is the best"}


class DepthOfField:
    DESCRIPTION = "Blurs an image as a real lens would. Without a depth image or a mask, the depth is estimated."
    CATEGORY = "image/postprocessing"
    FUNCTION = "render"
    RETURN_TYPES = ("IMAGE", "LENSFX_JOB")
    RETURN_NAMES = ("IMAGE", "for maps")

    @classmethod
    def INPUT_TYPES(cls) -> dict[str, dict[str, Any]]:
        correction = "black is sharp, middle grey changes nothing, white is blurred"
        mask_help = "subject: white stays sharp, with soft hair. blur amount: white is full blur, in place of depth."
        return {
            "required": {
                "image": ("IMAGE",),
                "focus": (list(_FOCUS_KEYWORDS), {"tooltip": "what stays sharp; moving x or y picks the subject"}),
                "focus_x": number(_MIDDLE, 0, 100, "percent of the width, from the left", 0.1),
                "focus_y": number(_MIDDLE, 0, 100, "percent of the height, from the top", 0.1),
                "radius": number(1.25, 0, 25, "of the background, in percent of the longer side"),
                **widgets_for("dof", _LENS),
                "highlights": ("BOOLEAN", {"default": True, "tooltip": "opens lamps into bokeh"}),
                "depth_kind": (options_of("dof")["depth_kind"]["choices"], {"default": "near-white"}),
                "mask_is": (list(_MASK_KEYWORDS), {"tooltip": f"{mask_help} correction: {correction}."}),
                "video": ("BOOLEAN", {"default": False, "tooltip": "the batch is a video, whose focus stays steady"}),
                "fps": number(24, 1, 240, "of the video"),
            },
            "optional": {
                "depth": ("IMAGE",),
                "mask": ("MASK",),
                "correction": ("MASK", {"tooltip": correction}),
                "aperture": ("IMAGE", {"tooltip": options_of("dof")["aperture"]["help"]}),
                "focus_depths": ("FLOAT", {"forceInput": True, "tooltip": "the depth in focus, for each frame"}),
                "settings": ("LENSFX_SETTINGS",),
                **widgets_for("dof", _PORTRAIT),
            },
        }

    def render(self, image: Any, aperture: Any = None, **inputs: Any) -> tuple[Any, Batch]:
        frames = array_of(image)
        batch = Batch(frames, _options_of(inputs), _each_frame(inputs, len(frames)))
        batch.fps = inputs["fps"] if inputs["video"] else None
        if batch.is_hdr and "highlights" in batch.options:
            # Its lights are not clipped, so there is nothing to recover.
            batch.options["highlights"] = 0
        with tempfile.TemporaryDirectory() as folder:
            shape = None if aperture is None else Path(folder, "aperture.png")
            if shape is not None:
                PIL.Image.fromarray(np.rint(array_of(aperture)[0].clip(0, 1) * 255).astype(np.uint8)).save(shape)
            return dataclasses.replace(batch, options=batch.options | {"aperture": shape}).filtered(lensfx.dof), batch


def _options_of(inputs: dict[str, Any]) -> dict[str, Any]:
    options = given("dof", _LENS + _PORTRAIT, inputs) | (inputs.get("settings") or {})
    if "focal_length" not in options:
        options["background_radius"] = f"{inputs['radius']}%"
    if options.get("method", "lens") == "lens":
        options["highlights"] = "auto" if inputs["highlights"] else 0
    if inputs.get("depth") is not None:
        options["depth_kind"] = inputs["depth_kind"]
    point = inputs["focus_x"], inputs["focus_y"]
    keyword = _FOCUS_KEYWORDS[inputs["focus"]] or (None if point == (_MIDDLE, _MIDDLE) else "subject_at")
    if keyword and inputs.get("focus_depths") is None and not options.keys() & {"focus", "subject_at", "focus_at"}:
        options[keyword] = [f"{place}%" for place in point]
    return options


def _each_frame(inputs: dict[str, Any], count: int) -> dict[str, Any]:
    each: dict[str, Any] = {}
    if inputs.get("depth") is not None:
        each["depth"] = batch_of("depth", array_of(inputs["depth"]), count)
    for name, keyword in (("mask", _MASK_KEYWORDS[inputs["mask_is"]]), ("correction", "focus_mask")):
        masks = None if inputs.get(name) is None else masks_of(array_of(inputs[name]))
        # Load Image gives a black mask of 64 x 64 for a file without alpha.
        if masks is not None and (masks.shape[1:] != (64, 64) or masks.any()):
            if keyword in each:
                raise ValueError("there are two corrections; set mask_is to subject, or disconnect one")
            each[keyword] = batch_of(name, masks, count)
    if (depths := inputs.get("focus_depths")) is not None:
        values = list(depths) if isinstance(depths, Sequence) else [depths]
        if len(values) not in (1, count):
            raise ValueError(f"the batch has {count} images, so focus_depths needs 1 or {count}, not {len(values)}")
        each["focus"] = values * (count // len(values))
    return each


class Settings:
    DESCRIPTION = "The rarer options of Depth of Field. Text is as on lensfx's command line, and may hold keys."
    CATEGORY = DepthOfField.CATEGORY
    FUNCTION = "collect"
    RETURN_TYPES = ("LENSFX_SETTINGS",)

    @classmethod
    def INPUT_TYPES(cls) -> dict[str, dict[str, Any]]:
        return {"required": {}, "optional": {"device": _DEVICE, **widgets_for("dof", _RARE)}}

    def collect(self, device: str = "", **widgets: Any) -> tuple[dict[str, Any]]:
        return (given("dof", _RARE, widgets) | {"device": device or None},)


class Maps:
    DESCRIPTION = "What Depth of Field used: its blur, with the most in white, and its repaired depth, near in white."
    CATEGORY = DepthOfField.CATEGORY
    FUNCTION = "render"
    RETURN_TYPES = ("MASK", "IMAGE")
    RETURN_NAMES = ("blur", "depth")

    @classmethod
    def INPUT_TYPES(cls) -> dict[str, dict[str, Any]]:
        return {"required": {"job": ("LENSFX_JOB",)}}

    def render(self, job: Batch) -> tuple[Any, Any]:
        def batch_for(verb: str, **more: Any) -> Batch:
            def known(options: dict[str, Any]) -> dict[str, Any]:
                return {name: value for name, value in options.items() if name in (*options_of(verb), "device")}

            return Batch(job.frames, known(job.options) | more, known(job.each), job.fps)

        radii = batch_for("coc").run(lensfx.coc, np.abs)
        depth = batch_for("depth", bits=16).run(lensfx.depth, lambda levels: np.dstack([levels / 65535] * 3))
        return tensor_of(radii / max(radii.max(), np.float32(1e-6))), tensor_of(depth)


class Bloom:
    DESCRIPTION = "A glow around bright things."
    CATEGORY = DepthOfField.CATEGORY
    FUNCTION = "render"
    RETURN_TYPES = ("IMAGE",)

    @classmethod
    def INPUT_TYPES(cls) -> dict[str, dict[str, Any]]:
        return {"required": {"image": ("IMAGE",)}, "optional": {"device": _DEVICE, **widgets_for("bloom", _BLOOM)}}

    def render(self, image: Any, device: str = "", **widgets: Any) -> tuple[Any]:
        options = given("bloom", _BLOOM, widgets) | {"device": device or None}
        return (Batch(array_of(image), options).filtered(lensfx.bloom),)
