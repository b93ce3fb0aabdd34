"""ComfyUI's widgets for lensfx's options. Their kinds, ranges, defaults and help come from the jar's settings."""

import functools
import json
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from lensfx._jvm import BUNDLED

Widget: TypeAlias = tuple[str | list[Any], dict[str, Any]]

_UNSET = "none"


@functools.cache
def options_of(verb: str) -> dict[str, dict[str, Any]]:
    """By their keywords."""
    catalog = json.loads((BUNDLED / "settings.json").read_text("utf-8"))
    return {option["name"].replace("-", "_"): option for option in catalog[verb]["options"]}


def number(default: float, least: float, most: float, tooltip: str, step: float = 0.01) -> Widget:
    return "FLOAT", {"default": default, "min": least, "max": most, "step": step, "tooltip": tooltip}


def widgets_for(verb: str, keywords: Iterable[str]) -> dict[str, Widget]:
    return {keyword: _widget(options_of(verb)[keyword]) for keyword in keywords}


def _widget(option: dict[str, Any]) -> Widget:
    default, tooltip = option["default"], option["help"]
    if option["kind"] == "flag":
        return "BOOLEAN", {"default": False, "tooltip": tooltip}
    if option["choices"]:
        return [*([] if default else [_UNSET]), *option["choices"]], {"default": default or _UNSET, "tooltip": tooltip}
    if option["kind"] == "number" and default is not None:
        return number(float(default), option["range"][0], option["range"][1], tooltip)
    if option["kind"] == "integer" and default is not None:
        # A menu can leave out what a range cannot: there is no aperture of 1 or 2 blades.
        least, most = option["range"]
        return sorted({int(default), *range(least, most + 1)}), {"default": int(default), "tooltip": tooltip}
    return "STRING", {"default": "", "tooltip": f"{option['label']}; {tooltip}"}


def given(verb: str, keywords: Iterable[str], values: Mapping[str, Any]) -> dict[str, Any]:
    """A widget at its default sets nothing, which leaves the option to a look or to the photo."""
    defaults = {keyword: widget[1]["default"] for keyword, widget in widgets_for(verb, keywords).items()}
    return {keyword: values[keyword] for keyword, unset in defaults.items() if values.get(keyword, unset) != unset}
