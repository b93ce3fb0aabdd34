"""lensfx in Blender: a switch in the render's properties, and the operator that F12 then runs."""

import json
import zlib
from pathlib import Path
from typing import Any

import bpy

from . import frames
from .camera import LensFxError

_CHOICES = json.loads((Path(__file__).parent / "choices.json").read_text("utf-8"))
"""bin/package writes them from lensfx's settings."""

_keys: list[tuple[Any, Any]] = []


def _menu(option: str, label: str) -> Any:
    # A .blend file stores the number, so it must not depend on the word's place in the list.
    words = [(word, word.title(), "", zlib.crc32(word.encode()) >> 8) for word in _CHOICES[option]]
    return bpy.props.EnumProperty(name=label, items=[("none", "None", "", 0), *words], default="none")


class Preferences(bpy.types.AddonPreferences):
    bl_idname = __package__
    __annotations__ = {"command": bpy.props.StringProperty(name="lensfx", default="lensfx", subtype="FILE_PATH")}

    def draw(self, context: Any) -> None:
        self.layout.prop(self, "command")


class Settings(bpy.types.PropertyGroup):
    __annotations__ = {
        "enabled": bpy.props.BoolProperty(name="lensfx", description="Render sharp, then add the camera's blur"),
        "look": _menu("look", "Look"),
        "lens": _menu("lens", "Real Lens"),
    }


class Render(bpy.types.Operator):
    """Render with the camera's depth of field from lensfx. Esc stops an animation after its frame"""

    bl_idname = "render.lensfx"
    bl_label = "Render with lensfx"
    __annotations__ = {
        name: bpy.props.BoolProperty(options={"HIDDEN", "SKIP_SAVE"}) for name in ("animation", "write_still")
    }

    @classmethod
    def poll(cls, context: Any) -> bool:
        return bool(context.scene.lensfx.enabled)

    def execute(self, context: Any) -> set[str]:
        self._plan(context.scene)
        while (state := self._step(context)) == {"RUNNING_MODAL"}:
            pass
        return state

    def invoke(self, context: Any, event: Any) -> set[str]:
        """A frame at each tick of a timer. The scene is changed only within a tick, so nobody sees or saves that."""
        self._plan(context.scene)
        self.timer = context.window_manager.event_timer_add(0.1, window=context.window)
        context.window_manager.modal_handler_add(self)
        return {"RUNNING_MODAL"}

    def modal(self, context: Any, event: Any) -> set[str]:
        if event.type not in ("TIMER", "ESC"):
            return {"RUNNING_MODAL"}
        state = {"CANCELLED"} if event.type == "ESC" else self._step(context)
        context.workspace.status_text_set(f"lensfx: {len(self.left)} frames are left. Esc stops.")
        if state != {"CANCELLED"} and frames.IMAGE in bpy.data.images:
            # A new window would take Esc away from this one.
            _show(context, bpy.data.images[frames.IMAGE], may_open=not self.left)
        if state != {"RUNNING_MODAL"}:
            self.cancel(context)
        return state

    def cancel(self, context: Any) -> None:
        context.workspace.status_text_set(None)
        context.window_manager.event_timer_remove(self.timer)

    def _plan(self, scene: Any) -> None:
        every = range(scene.frame_start, scene.frame_end + 1, scene.frame_step)
        self.left = list(every) if self.animation else [scene.frame_current]

    def _step(self, context: Any) -> set[str]:
        if not self.left:
            return {"FINISHED"}
        scene, frame = context.scene, self.left.pop(0)
        output = Path(scene.render.frame_path(frame=frame)) if self.animation or self.write_still else None
        try:
            program = frames.check(scene, context.preferences.addons[__package__].preferences.command, bool(output))
            if output is None or scene.render.use_overwrite or not output.exists():
                for warning in frames.render(context, program, frame, output):
                    self.report({"WARNING"}, warning)
        except (LensFxError, OSError, RuntimeError) as failure:
            self.report({"ERROR"}, str(failure))
            return {"CANCELLED"}
        return {"RUNNING_MODAL"} if self.left else {"FINISHED"}


def _show(context: Any, image: Any, may_open: bool) -> None:
    def editors() -> list[Any]:
        areas = [area for window in context.window_manager.windows for area in window.screen.areas]
        return [area.spaces.active for area in areas if area.ui_type == "IMAGE_EDITOR"]

    if may_open and not editors():
        bpy.ops.wm.window_new()
        context.window_manager.windows[-1].screen.areas[0].ui_type = "IMAGE_EDITOR"
    for editor in editors()[-1:]:
        editor.image = image


class Panel(bpy.types.Panel):
    bl_idname = "RENDER_PT_lensfx"
    bl_label = "Depth of Field by lensfx"
    bl_space_type, bl_region_type, bl_context = "PROPERTIES", "WINDOW", "render"

    def draw_header(self, context: Any) -> None:
        self.layout.prop(context.scene.lensfx, "enabled", text="")

    def draw(self, context: Any) -> None:
        layout, scene = self.layout, context.scene
        layout.use_property_split, layout.active = True, scene.lensfx.enabled
        layout.prop(scene.lensfx, "look")
        layout.prop(scene.lensfx, "lens")
        if scene.camera and scene.camera.type == "CAMERA" and not scene.camera.data.dof.use_dof:
            layout.label(text="The camera's Depth of Field is off", icon="INFO")
        _draw_buttons(self, context)


def _draw_buttons(menu: Any, context: Any) -> None:
    if context.scene.lensfx.enabled:
        menu.layout.operator(Render.bl_idname, text="Render Image with lensfx")
        menu.layout.operator(Render.bl_idname, text="Render Animation with lensfx").animation = True


_register_classes, _unregister_classes = bpy.utils.register_classes_factory([Preferences, Settings, Render, Panel])


def register() -> None:
    _register_classes()
    bpy.types.Scene.lensfx = bpy.props.PointerProperty(type=Settings)
    bpy.types.TOPBAR_MT_render.prepend(_draw_buttons)
    # With the switch off the operator does not poll, and the keys go on to Blender's own render.
    if config := bpy.context.window_manager.keyconfigs.addon:
        keymap = config.keymaps.new(name="Screen")
        for animation in (False, True):
            key = keymap.keymap_items.new(Render.bl_idname, "F12", "PRESS", ctrl=animation)
            key.properties.animation = animation
            _keys.append((keymap, key))


def unregister() -> None:
    while _keys:
        keymap, key = _keys.pop()
        keymap.keymap_items.remove(key)
    bpy.types.TOPBAR_MT_render.remove(_draw_buttons)
    del bpy.types.Scene.lensfx
    _unregister_classes()
