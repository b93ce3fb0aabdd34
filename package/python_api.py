"""Generates Python's function for each verb from the catalog that SettingsCatalog.java writes."""

import keyword
import re
import textwrap
from typing import TypedDict


class Option(TypedDict):
    name: str
    kind: str
    keys: bool
    label: str
    help: str
    choices: list[str]
    separator: str


class Verb(TypedDict):
    summary: str
    options: list[Option]


_HEADER = '''\
"""A function for each verb. Generated from the jar's settings by package/python_api.py; do not edit."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, Literal, overload

from numpy.typing import NDArray
from PIL.Image import Image

from lensfx._arguments import Keys, Picture, StrPath
from lensfx._render import Video, render

__all__ = {names}
'''

# Text is always as on the command line, so it can have a unit: "2%", "50mm", "f/1.8".
_ANNOTATIONS = {
    "map": "Picture",
    "flag": "bool",
    "integer": "int",
    "auto-or-number": 'float | Literal["auto"]',
    "depths": "float | str | Sequence[float | str]",
    "point": "str | Sequence[float | str]",
    "line": "str | Sequence[float | str | Sequence[float | str]]",
    "text": "StrPath",
    "frames": "int | str | tuple[int, int]",
}

# The keywords that every function has beside its options: name, annotation, help.
_COMMON = [
    ("video", "Video", "makes the photo the next frame of this video, whose focus then stays steady"),
    ("progress", "Callable[[float], object]", "is called with the finished share, from 0 to 1; it may raise to stop"),
    ("device", "int | str", "its index or a part of its name, as 'lensfx devices' lists them; by default the best"),
    ("kernels", 'Literal["image", "vector"]', "by default the set that suits the device"),
]

# For each overload: the photo, the output keyword, and the result.
_OVERLOADS = [
    ("Picture", "output: StrPath", "Path"),
    ("Image", "output: None = None", "Image"),
    ("NDArray[Any] | StrPath", "output: None = None", "NDArray[Any]"),
]


def generate(catalog: dict[str, Verb]) -> str:
    functions = [_function(name, verb) for name, verb in catalog.items()]
    return "\n\n".join([_HEADER.format(names=sorted(map(_identifier, catalog))), *functions])


def _identifier(name: str) -> str:
    name = name.replace("-", "_")
    return name + "_" if keyword.iskeyword(name) else name


def _annotation(option: Option) -> str:
    if option["kind"] == "choice":
        return f"Literal{option['choices']}"
    one = _ANNOTATIONS.get(option["kind"], "float | str")
    return f"{one} | Keys[{one}]" if option["keys"] else one


def _help(option: Option) -> str:
    text = re.sub(r"--([a-z][a-z-]*)", lambda name: _identifier(name[1]), option["help"])
    if option["kind"] == "map":
        return f"an array, a Pillow image or a path; {text}"
    return f"{option['label']}; {text}" if option["label"] else text


def _function(name: str, verb: Verb) -> str:
    parameters = [(_identifier(option["name"]), _annotation(option), _help(option)) for option in verb["options"]]
    parameters += _COMMON

    def signature(photo: str, output: str, result: str) -> str:
        keywords = "".join(f"    {name}: {annotation} | None = None,\n" for name, annotation, _ in parameters)
        return f"def {_identifier(name)}(\n    photo: {photo},\n    *,\n    {output},\n{keywords}) -> {result}:"

    described = [
        "photo: an array of uint8, uint16 or float32, a Pillow image, or a path",
        "output: the file to write, whose path is then returned",
        *(f"{name}: {text}" for name, _, text in parameters),
    ]
    wrapped = [textwrap.fill(line, 116, initial_indent=" " * 4, subsequent_indent=" " * 8) for line in described]
    docstring = "\n".join(
        [
            verb["summary"],
            "",
            "Returns a Pillow image for a Pillow image, and otherwise an array. None leaves an option at its default.",
            "",
            "Args:",
            *wrapped,
        ]
    )
    escaped = textwrap.indent(docstring, "    ").lstrip().replace("\\", "\\\\").replace('"', '\\"')
    options = "".join(
        f"        ({option['name']!r}, {option['kind']!r}, {option['separator']!r}, {_identifier(option['name'])}),\n"
        for option in verb["options"]
    )
    common = ", ".join(f"{name}={name}" for name, _, _ in _COMMON)
    return (
        "".join(f"@overload\n{signature(*overload)} ...\n" for overload in _OVERLOADS)
        + signature("Picture", "output: StrPath | None = None", "NDArray[Any] | Image | Path")
        + f'\n    """{escaped}\n    """\n'
        + f"    _options = [\n{options}    ]\n"
        + f"    return render({name!r}, photo, _options, output=output, {common})\n"
    )
