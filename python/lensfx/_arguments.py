"""Turns Python's values into what the jar takes: pictures into arrays, and options into the command line's text."""

import io
import numbers
import os
from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray
from PIL import ImageCms
from PIL.Image import Image
from PIL.ImageOps import exif_transpose

StrPath: TypeAlias = str | os.PathLike[str]
Picture: TypeAlias = NDArray[Any] | Image | StrPath

_Value = TypeVar("_Value")
Keys: TypeAlias = Mapping[int, _Value] | Mapping[str, _Value]
"""Values over time, by frame numbers or by seconds such as "1.5s"."""

SAMPLE_TYPES = {"uint8": "UINT8", "uint16": "UINT16", "float32": "FLOAT"}
"""Java's name for each dtype."""


def photo_array(photo: object) -> NDArray[Any]:
    array = _array_of("photo", photo)
    if array.dtype.name not in SAMPLE_TYPES:
        raise ValueError(f"photo must be of uint8, uint16 or float32, not {array.dtype}")
    return array


def map_array(keyword: str, value: object) -> NDArray[Any]:
    """A depth map or a mask may have any real dtype. Other numbers become float32, as those of an .npy file do."""
    array = _array_of(keyword, exif_transpose(value) if isinstance(value, Image) else value)
    if array.dtype.kind == "b":
        return np.where(array, np.uint8(255), np.uint8(0))
    if array.dtype.kind not in "iuf":
        raise ValueError(f"{keyword} must hold real numbers, not {array.dtype}")
    return array if array.dtype.name in SAMPLE_TYPES else array.astype(np.float32)


def _array_of(keyword: str, value: object) -> NDArray[Any]:
    if isinstance(value, Image):
        value = _pixels_of(value)
    if not isinstance(value, np.ndarray):
        raise TypeError(f"{keyword} must be a NumPy array, a Pillow image or a path, not {type(value).__name__}")
    if value.size == 0 or not (value.ndim == 2 or (value.ndim == 3 and value.shape[2] in (1, 3, 4))):
        raise ValueError(f"{keyword} must have the shape (height, width) or (height, width, 1|3|4), not {value.shape}")
    if value.size >= 2**31 - 8:
        raise ValueError(f"{keyword} has {value.size} samples, and Java's arrays hold fewer than 2**31")
    return value


def _pixels_of(image: Image) -> NDArray[Any]:
    if image.mode == "I":
        # Before Pillow 10.3, a 16-bit PNG opens with 32 bits.
        wide = np.asarray(image)
        return wide.astype(np.uint16 if wide.min() >= 0 and wide.max() <= 65535 else np.float32)
    if image.mode == "1":
        image = image.convert("L")
    elif image.mode == "CMYK" and (profile := image.info.get("icc_profile")):
        to_srgb = ImageCms.buildTransform(io.BytesIO(profile), ImageCms.createProfile("sRGB"), "CMYK", "RGB")
        image = to_srgb.apply(image)
    elif image.mode not in ("L", "RGB", "RGBA", "F") and not image.mode.startswith("I;16"):
        image = image.convert("RGBA" if image.mode[-1] in "Aa" or "transparency" in image.info else "RGB")
    return np.asarray(image)


def option_text(keyword: str, kind: str, separator: str, value: object) -> str:
    """The value as it is typed on the command line. Java checks it."""
    if kind == "flag":
        if not isinstance(value, bool | np.bool_):
            raise ValueError(f"{keyword} must be True or False, not {value!r}")
        return "true" if value else "false"
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if kind == "text":
        raise TypeError(f"{keyword} must be a string or a path, not {type(value).__name__}")
    if isinstance(value, Mapping) and value:
        return " ".join(f"{time}:{option_text(keyword, kind, separator, one)}" for time, one in value.items())
    if isinstance(value, np.ndarray) and value.size <= 4:
        value = value.tolist()
    if isinstance(value, Sequence) and kind in ("depths", "point", "line", "frames"):
        return separator.join(option_text(keyword, kind, separator, part) for part in value)
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return str(value)
    raise ValueError(f"{keyword} cannot be {value!r}")
