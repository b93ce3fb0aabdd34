"""A Blender camera's depth of field, as options of `lensfx dof`."""

import math
from typing import Any


class LensFxError(Exception):
    """Its message is for the user."""


def options(scene: Any, depsgraph: Any) -> list[str]:
    """At the current frame. The evaluated objects hold what animation, drivers and constraints have done."""
    if scene.camera is None or scene.camera.type != "CAMERA" or scene.camera.data.type != "PERSP":
        raise LensFxError("lensfx needs a perspective camera")
    camera = scene.camera.evaluated_get(depsgraph)
    dof = camera.data.dof
    if not dof.use_dof:
        return ["--radius=0", "--focus-at=50%,50%"]
    focus = _focus_distance(camera)
    # A squeeze keeps the bokeh's longer side, and Blender's ratio its height. Blender's lens also stays where it is
    # when it focuses closer, whereas a real one moves out, and blurs more.
    stop = dof.aperture_fstop * min(1, dof.aperture_ratio) * focus / max(1e-3, focus - camera.data.lens / 1000)
    values = {
        "focal-length": camera.data.lens,
        "sensor-width": _longer_side(camera.data, scene.render),
        "f-number": stop,
        "focus": focus,
        "squeeze": dof.aperture_ratio,
    }
    if dof.aperture_blades >= 3:
        values |= {"blades": dof.aperture_blades, "angle": (math.degrees(dof.aperture_rotation) + 90) % 360}
    # Blender's own lens takes one unit for a metre, whatever the scene's unit scale.
    return ["--depth-unit=m", *(f"--{name}={value:.6g}" for name, value in values.items())]


def _focus_distance(camera: Any) -> float:
    """Along the view's axis, as the depth pass measures it."""
    dof = camera.data.dof
    target = dof.focus_object
    if target is None:
        return float(dof.focus_distance)
    bone = target.pose.bones.get(dof.focus_subtarget) if target.pose else None
    place = (target.matrix_world @ bone.matrix if bone else target.matrix_world).translation
    return float(abs((place - camera.matrix_world.translation).dot(camera.matrix_world.col[2].xyz.normalized())))


def _longer_side(lens: Any, render: Any) -> float:
    """In millimetres, of the part of the sensor that the rendered picture shows."""
    width, height = render.resolution_x * render.pixel_aspect_x, render.resolution_y * render.pixel_aspect_y
    scale = {
        "AUTO": lens.sensor_width / max(width, height),
        "HORIZONTAL": lens.sensor_width / width,
        "VERTICAL": lens.sensor_height / height,
    }[lens.sensor_fit]
    if render.use_border and render.use_crop_to_border:
        width *= render.border_max_x - render.border_min_x
        height *= render.border_max_y - render.border_min_y
    return float(scale * max(width, height))
