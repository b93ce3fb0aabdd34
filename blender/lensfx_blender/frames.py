"""Renders a frame sharp, and has the `lensfx` command blur it. A driver's crash then cannot take Blender with it."""

import contextlib
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy

from . import camera
from .camera import LensFxError

IMAGE = "lensfx result"
_MULTILAYER = "OPEN_EXR_MULTILAYER"


def check(scene: Any, command: str, animation: bool) -> str:
    """Refuses what would fail only after the first frame has been rendered. Returns the program's path."""
    program = shutil.which(str(bpy.path.abspath(command)))
    if program is None:
        raise LensFxError(
            f"The command '{command}' was not found. Install lensfx's archive, .deb or wheel, and enter the path of"
            " its lensfx program in the extension's preferences"
        )
    if scene.render.use_multiview:
        raise LensFxError("For stereo, save a multi-view EXR with depth, and give that to lensfx dof")
    if animation and scene.render.is_movie_format:
        raise LensFxError("lensfx writes an animation as pictures; choose a picture format for the output")
    return program


def render(context: Any, program: str, frame: int, output: Path | None) -> list[str]:
    """Puts the result into the image IMAGE, and into the output if there is one. Returns lensfx's warnings."""
    scene = context.scene
    with contextlib.ExitStack() as undo:
        folder = Path(undo.enter_context(tempfile.TemporaryDirectory(dir=bpy.app.tempdir)))
        undo.callback(scene.frame_set, scene.frame_current, subframe=scene.frame_subframe)
        scene.frame_set(frame)
        options = camera.options(scene, context.evaluated_depsgraph_get())
        options += [f"--{name}={word}" for name in ("look", "lens") if (word := getattr(scene.lensfx, name)) != "none"]
        keeps_passes = scene.render.image_settings.file_format == _MULTILAYER
        _render_sharp(scene, folder, keeps_passes)
        # The image reads its file lazily, so that stays until Blender ends.
        result = Path(bpy.app.tempdir, "lensfx-result.exr")
        files = ["passes.exr", "--layers=all"] if keeps_passes else ["picture.exr", "--depth=passes.exr"]
        words = [program, "dof", *files, "--depth-channel=Depth", "--depth-kind=distance", *options, "-o", str(result)]
        done = subprocess.run(words, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, errors="replace")
        if done.returncode != 0:
            raise LensFxError(done.stderr.strip() or f"lensfx ended with status {done.returncode}")
        image = bpy.data.images.get(IMAGE) or bpy.data.images.load(str(result))
        image.name, image.filepath, image.use_view_as_render = IMAGE, str(result), True
        image.reload()
        if output is not None:
            output.parent.mkdir(parents=True, exist_ok=True)
            if keeps_passes:
                shutil.copyfile(result, output)
            else:
                image.save_render(str(output), scene=scene)
        return [line for line in done.stderr.splitlines() if "warning" in line]


def _render_sharp(scene: Any, folder: Path, keeps_passes: bool) -> None:
    """Writes passes.exr, and picture.exr without the passes."""
    dof = scene.camera.data.dof
    with contextlib.ExitStack() as undo:
        undo.enter_context(_changed(dof, use_dof=False))
        for layer in scene.view_layers:
            undo.enter_context(_changed(layer, use_pass_z=True))
        if "FINISHED" not in bpy.ops.render.render(scene=scene.name):
            raise LensFxError("The render was cancelled")
        if dof.use_dof:
            raise LensFxError("The camera's Depth of Field switch is animated; animate its F-Stop instead")
        settings = scene.render.image_settings
        for name, kind, media in (("picture", "OPEN_EXR", "IMAGE"), ("passes", _MULTILAYER, "MULTI_LAYER_IMAGE")):
            # Blender 5 chooses the kind of media before the format.
            first = {"media_type": media} if hasattr(settings, "media_type") else {}
            bits = settings.color_depth if keeps_passes else "32"
            with _changed(
                settings,
                **first,
                file_format=kind,
                color_mode="RGBA",
                color_depth=bits,
                exr_codec="ZIP" if keeps_passes else "NONE",
                color_management="FOLLOW_SCENE",
            ):
                bpy.data.images["Render Result"].save_render(str(folder / f"{name}.exr"), scene=scene)


@contextlib.contextmanager
def _changed(owner: Any, **values: object) -> Iterator[None]:
    """They are put back in the same order, since an earlier property limits the values of a later one."""
    before = {name: getattr(owner, name) for name in values}
    try:
        for name, value in values.items():
            setattr(owner, name, value)
        yield
    finally:
        for name, value in before.items():
            setattr(owner, name, value)
