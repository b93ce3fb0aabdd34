"""Gives pictures the look of a real lens: depth of field, shaped bokeh, bloom and dilation.

    out = lensfx.dof(photo, depth=depth, radius=12, blades=6)

Every verb of the lensfx command is a function, and every option a keyword; see help(lensfx.dof).
"""

from lensfx import _verbs
from lensfx._errors import LensFxError, LensFxWarning
from lensfx._render import Video
from lensfx._verbs import *  # noqa: F403

__all__ = ["LensFxError", "LensFxWarning", "Video"]
__all__ += _verbs.__all__
