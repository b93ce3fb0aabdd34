"""Runs lensfx over ComfyUI's tensors.

An IMAGE is batch x height x width x channels, and a MASK is batch x height x width. Both are floats from 0 to 1,
but the loaders of EXR files pass lights above 1.
"""

import functools
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

import lensfx

_PROGRESS_STEPS = 100
"""For each frame."""

_DEVICE_BYTES_A_PIXEL = 160
"""Enough for the lens to render a picture with soft edges in one tile."""

_BRIGHTEST_SDR = 1.25
"""A decoder or a resize overshoots white by less than this."""


@dataclass
class Batch:
    """Frames with their options. `each` holds the options that have a value for each frame, such as maps."""

    frames: NDArray[np.float32]
    options: dict[str, Any]
    each: dict[str, Any] = field(default_factory=dict)
    fps: float | None = None
    """None unless it is a video."""

    @functools.cached_property
    def is_hdr(self) -> bool:
        return bool(np.nanmax(self.frames) > _BRIGHTEST_SDR)

    def run(self, verb: Callable[..., Any], finish: Callable[[NDArray[Any]], NDArray[Any]]) -> NDArray[np.float32]:
        # Only ComfyUI's own process has these.
        import comfy.model_management
        import comfy.utils

        # ComfyUI's models may fill nearly all of the GPU, which would leave room only for small tiles.
        if free_memory := getattr(comfy.model_management, "free_memory", None):
            room = _DEVICE_BYTES_A_PIXEL * self.frames.shape[1] * self.frames.shape[2]
            free_memory(room, comfy.model_management.get_torch_device())
        video = None if self.fps is None else lensfx.Video(len(self.frames), self.fps)
        bar = comfy.utils.ProgressBar(_PROGRESS_STEPS * len(self.frames))

        def report(index: int, share: float) -> None:
            comfy.model_management.throw_exception_if_processing_interrupted()
            bar.update_absolute(round(_PROGRESS_STEPS * (index + share)))

        results = np.empty(0, np.float32)
        for index, frame in enumerate(self.frames):
            options = self.options | {keyword: values[index] for keyword, values in self.each.items()}
            # lensfx takes floats for linear light. ComfyUI's are gamma-encoded, as integers are.
            photo = _to_linear(frame) if self.is_hdr else to_uint16(frame)
            result = finish(verb(photo, video=video, progress=functools.partial(report, index), **options))
            results = results if index else np.empty((len(self.frames), *result.shape), np.float32)
            results[index] = result
        return results

    def filtered(self, verb: Callable[..., Any]) -> Any:
        """An IMAGE."""
        return tensor_of(self.run(verb, _to_srgb if self.is_hdr else lambda levels: levels / np.float32(65535)))


def tensor_of(array: NDArray[np.float32]) -> Any:
    import torch

    return torch.from_numpy(array)


def array_of(tensor: Any) -> NDArray[np.float32]:
    return np.asarray(tensor.detach().cpu().float().numpy())


def masks_of(array: NDArray[np.float32]) -> NDArray[np.float32]:
    """Some nodes leave out the batch's axis, and background removers add one for a channel, second or last."""
    planes = array[..., 0] if array.ndim == 4 and array.shape[3] == 1 else array
    return planes.reshape(-1, *planes.shape[-2:])


def batch_of(name: str, maps: NDArray[Any], frames: int) -> NDArray[Any]:
    if len(maps) not in (1, frames):
        raise ValueError(f"the batch has {frames} images, so {name} needs 1 or {frames}, not {len(maps)}")
    # Maps that came from 8-bit files get their 8 bits back, so that lensfx smooths their steps as it does a file's.
    if all(map(_has_8_bits, maps)):
        maps = np.stack([np.rint(values * 255).astype(np.uint8) for values in maps])
    return np.broadcast_to(maps, (frames, *maps.shape[1:]))


def to_uint16(values: NDArray[np.float32]) -> NDArray[np.uint16]:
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
