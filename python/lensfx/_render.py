"""One call: copies the pictures to Java, waits for the render, and copies the result back."""

import base64
import contextlib
import logging
import operator
import os
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import PIL.Image
from numpy.typing import NDArray

from lensfx import _arguments, _jvm
from lensfx._arguments import Picture, StrPath
from lensfx._errors import LensFxWarning

_POLL_MILLISECONDS = 50
"""Python notices Ctrl+C after at most so long."""

_log = logging.getLogger("lensfx")


class Video:
    """A video whose frames are rendered one by one, in order, with a steady focus. Pass it as video= with each.

    Args:
        frames: how many there will be; a pull A..B spans them all, and keys count them from 0
        fps: the frame rate, which sets how far the focus may move from one frame to the next
    """

    __module__ = "lensfx"

    def __init__(self, frames: int, fps: float = 24) -> None:
        _jvm.start()
        with _jvm.python_exceptions():
            self._state = _jvm.java_class("internal.job.SequenceState")(operator.index(frames), float(fps))


def render(
    verb: str,
    photo: Picture,
    options: Iterable[tuple[str, str, str, object]],
    *,
    output: StrPath | None,
    video: Video | None,
    progress: Callable[[float], object] | None,
    device: int | str | None,
    kernels: str | None,
) -> NDArray[Any] | PIL.Image.Image | Path:
    """Each option is its name on the command line, its kind, the separator of its parts, and its value."""
    _jvm.start()
    with _jvm.python_exceptions():
        call = _jvm.java_class("internal.job.PythonCall")(verb, *_source_of(photo))
        for name, kind, separator, value in options:
            if value is None:
                continue
            keyword = name.replace("-", "_")
            if kind == "map" and not isinstance(value, str | os.PathLike):
                call.setMap(name, _to_java(_arguments.map_array(keyword, value)))
            else:
                call.setOption(name, _arguments.option_text(keyword, kind, separator, value))
        if video is not None:
            call.setSequence(video._state)
        file = None if output is None else os.fsdecode(output)
        result = _run(call, progress, file, None if device is None else str(device), kernels)
        _log.info("%s: %s", verb, result.notes())
        for warning in result.warnings():
            # The user's call is above this function and the verb's.
            warnings.warn(str(warning), LensFxWarning, stacklevel=3)
        if output is not None:
            return Path(str(result.file()))
        return _like(photo, _from_java(result.image()), base64.b64decode(str(result.exif())))


def _source_of(photo: Picture) -> tuple[object, ...]:
    """A path, pixels, or pixels with their profile and EXIF data."""
    if isinstance(photo, str | os.PathLike):
        return (os.fsdecode(photo),)
    pixels = _to_java(_arguments.photo_array(photo))
    if isinstance(photo, PIL.Image.Image) and (photo.info.get("icc_profile") or photo.info.get("exif")):
        return pixels, photo.info.get("icc_profile") or None, photo.info.get("exif") or None
    return (pixels,)


def _run(call: Any, progress: Callable[[float], object] | None, *arguments: str | None) -> Any:
    """Java renders on a thread of its own, so that this one can take Ctrl+C and call the listener."""
    try:
        call.start(*arguments)
        # A negative share marks the end, and NaN means that there is no news.
        while not (share := float(call.poll(_POLL_MILLISECONDS))) < 0:
            if (notice := call.takeNotice()) is not None:
                _log.warning("lensfx: %s", notice)
            if progress is not None and share >= 0:
                progress(share)
    except BaseException:
        call.cancel()
        # No file may appear after this function has ended. A second Ctrl+C gives up the wait.
        with contextlib.suppress(Exception):
            while call.isRunning():
                call.poll(_POLL_MILLISECONDS)
        raise
    return call.result()


def _to_java(array: NDArray[Any]) -> Any:
    packed = np.ascontiguousarray(array, dtype=array.dtype.newbyteorder("="))
    height, width = packed.shape[:2]
    channels = packed.shape[2] if packed.ndim == 3 else 1
    return _jvm.java_class("internal.job.NativeArrays").read(
        packed.ctypes.data, width, height, channels, _arguments.SAMPLE_TYPES[packed.dtype.name]
    )


def _from_java(image: Any) -> NDArray[Any]:
    dtype = next(name for name, java in _arguments.SAMPLE_TYPES.items() if java == str(image.type().name()))
    array = np.empty((image.height(), image.width(), image.channels()), dtype)
    _jvm.java_class("internal.job.NativeArrays").write(image, array.ctypes.data)
    return array


def _like(photo: Picture, result: NDArray[Any], exif: bytes) -> NDArray[Any] | PIL.Image.Image:
    """The result as the kind of picture that was given."""
    if result.shape[2] == 1 and not (isinstance(photo, np.ndarray) and photo.shape[2:] == (1,)):
        result = result[:, :, 0]
    if not isinstance(photo, PIL.Image.Image):
        return result
    if result.ndim == 3 and result.dtype != np.uint8:
        raise ValueError(f"Pillow has no mode for {result.dtype} in colour; for these bits, pass an array")
    image = PIL.Image.fromarray(result)
    if image.mode == photo.mode:
        # The pixels have kept their colour space.
        image.info.update({key: photo.info[key] for key in ("icc_profile", "dpi") if key in photo.info})
    if exif:
        image.info["exif"] = b"Exif\0\0" + exif
    return image
