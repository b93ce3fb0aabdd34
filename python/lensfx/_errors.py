"""What lensfx raises and warns of. A wrong value is a plain ValueError."""


class LensFxError(Exception):
    """A file or a device failed. The message names the cause."""

    __module__ = "lensfx"


class LensFxWarning(UserWarning):
    """Something looked wrong, but did not stop the render."""

    __module__ = "lensfx"
