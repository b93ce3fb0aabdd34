"""The packed extension in the real Blender. bin/blender-check runs this."""

import math
import os
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import bpy
import numpy as np
import pytest
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent
ADD_ON = "bl_ext.user_default.lensfx"


@pytest.fixture(scope="session", autouse=True)
def installed() -> None:
    assert "BLENDER_USER_RESOURCES" in os.environ, "this would install into your own Blender"
    (extension,) = ROOT.glob("target/dist/lensfx-*-blender.zip")
    bpy.ops.extensions.package_install_files(filepath=str(extension), repo="user_default", enable_on_install=True)


def glowing(name: str, colour: tuple[float, ...], chequers: int = 0) -> Any:
    material = bpy.data.materials.new(name)
    material.use_nodes = True
    nodes, links = material.node_tree.nodes, material.node_tree.links
    light = nodes.new("ShaderNodeEmission")
    light.inputs["Color"].default_value = (*colour, 1)
    if chequers:
        pattern = nodes.new("ShaderNodeTexChecker")
        pattern.inputs["Scale"].default_value, pattern.inputs["Color1"].default_value = chequers, (*colour, 1)
        pattern.inputs["Color2"].default_value = (0.02, 0.02, 0.02, 1)
        links.new(pattern.outputs["Color"], light.inputs["Color"])
    links.new(light.outputs[0], nodes["Material Output"].inputs["Surface"])
    return material


@pytest.fixture
def scene(tmp_path: Path) -> Iterator[Any]:
    """From the origin along -Z: a ball at 1 m, lamps at 4 m, and a chequered wall at 5 m."""
    bpy.ops.wm.read_homefile(use_empty=True)
    bpy.context.preferences.addons[ADD_ON].preferences.command = str(ROOT / "bin/lensfx")
    scene = bpy.context.scene
    bpy.ops.mesh.primitive_uv_sphere_add(radius=0.1, location=(-0.05, 0, -1))
    bpy.context.object.data.materials.append(glowing("ball", (0.8, 0.4, 0.1), 9))
    bpy.ops.mesh.primitive_plane_add(size=9, location=(0, 0, -5))
    bpy.context.object.data.materials.append(glowing("wall", (0.1, 0.2, 0.3), 31))
    for x, y in ((-0.95, 0.4), (0.55, 0.45), (0.9, -0.4)):
        bpy.ops.mesh.primitive_uv_sphere_add(radius=0.03, location=(x, y, -4))
        bpy.context.object.data.materials.append(glowing("lamp", (9, 8, 6)))
    bpy.ops.object.camera_add()
    scene.camera = bpy.context.object
    dof = scene.camera.data.dof
    dof.use_dof, dof.focus_distance, dof.aperture_fstop = True, 0.95, 0.7
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", 32, False
    scene.cycles.use_adaptive_sampling, scene.cycles.max_bounces = False, 0
    scene.render.resolution_x, scene.render.resolution_y = 240, 160
    scene.render.filepath = str(tmp_path / "frames/shot-")
    scene.lensfx.enabled = True
    yield scene


def pixels(file: str | Path) -> NDArray[np.float32]:
    image = bpy.data.images.load(str(file))
    return np.array(image.pixels, np.float32).reshape(-1, 4)[:, :3]


def psnr(one: NDArray[np.float32], other: NDArray[np.float32]) -> float:
    return -10 * math.log10(np.mean((one - other) ** 2))


def by_cycles(scene: Any, samples: int = 256) -> NDArray[np.float32]:
    before, scene.cycles.samples = scene.cycles.samples, samples
    bpy.ops.render.render()
    scene.cycles.samples = before
    file = scene.render.filepath + "cycles.png"
    bpy.data.images["Render Result"].save_render(file)
    return pixels(file)


def by_lensfx(scene: Any) -> NDArray[np.float32]:
    assert bpy.ops.render.lensfx(write_still=True) == {"FINISHED"}
    return pixels(scene.render.frame_path())


def state(scene: Any) -> list[object]:
    settings = scene.render.image_settings
    formats = [getattr(settings, name) for name in ("file_format", "color_mode", "color_depth", "exr_codec")]
    return [*formats, scene.camera.data.dof.use_dof, scene.view_layers[0].use_pass_z, scene.frame_current]


CAMERAS = {
    "plain": {},
    "blades": {"camera.data.dof.aperture_blades": 3, "camera.data.dof.aperture_rotation": 0.4},
    "ratio": {"camera.data.dof.aperture_ratio": 2, "camera.data.dof.aperture_blades": 5},
    "wide ratio": {"camera.data.dof.aperture_ratio": 0.6},
    "upright sensor": {"camera.data.sensor_fit": "VERTICAL", "camera.data.sensor_height": 18, "camera.data.lens": 40},
    "centimetres": {"unit_settings.scale_length": 0.01},
    "cropped": {"render.use_border": True, "render.use_crop_to_border": True, "render.border_min_x": 0.5},
}


@pytest.mark.parametrize("camera", CAMERAS)
def test_the_blur_is_that_of_cycles(scene: Any, camera: str) -> None:
    for path, value in CAMERAS[camera].items():
        owner, _, name = path.rpartition(".")
        setattr(scene.path_resolve(owner), name, value)
    score = psnr(by_lensfx(scene), by_cycles(scene))
    print(f"\n{camera}: {score:.1f} dB")
    # Mirrored blades score 34 dB.
    assert score > (37 if camera == "blades" else 33)


def test_an_animation_follows_its_focus_object_and_leaves_the_scene_as_it_was(scene: Any) -> None:
    target = scene.camera.data.dof.focus_object = bpy.data.objects.new("target", None)
    scene.collection.objects.link(target)
    for frame, distance in ((1, 0.95), (3, 5)):
        target.location = (0.5, 0, -distance)
        target.keyframe_insert("location", frame=frame)
    scene.frame_end, scene.frame_step = 3, 2
    scene.frame_set(2)
    before = state(scene)
    bpy.ops.render.lensfx(animation=True)
    assert state(scene) == before
    files = sorted(Path(scene.render.filepath).parent.iterdir())
    assert [file.name for file in files] == ["shot-0001.png", "shot-0003.png"]
    for frame, file in zip((1, 3), files, strict=True):
        scene.frame_set(frame)
        assert psnr(pixels(file), by_cycles(scene)) > 30


def test_a_look_a_lens_and_the_cameras_switch_change_the_picture(scene: Any) -> None:
    scene.camera.data.dof.aperture_fstop = 1.4
    plain = by_lensfx(scene)
    for name, word in (("look", "mirror"), ("lens", "biotar")):
        setattr(scene.lensfx, name, word)
        assert 20 < psnr(by_lensfx(scene), plain) < 45
        setattr(scene.lensfx, name, "none")
    scene.camera.data.dof.use_dof = False
    assert np.abs(by_lensfx(scene) - by_cycles(scene, 32)).max() < 3 / 255


def test_a_multilayer_output_keeps_its_passes(scene: Any) -> None:
    if bpy.app.version >= (5, 0):
        scene.render.image_settings.media_type = "MULTI_LAYER_IMAGE"
    scene.render.image_settings.file_format, scene.view_layers[0].use_pass_emit = "OPEN_EXR_MULTILAYER", True
    bpy.ops.render.lensfx(write_still=True)
    assert b"ViewLayer.Emi" in Path(scene.render.frame_path()).read_bytes()


def test_a_failure_says_why_and_leaves_the_scene_as_it_was(scene: Any) -> None:
    before = state(scene)
    scene.camera.data.dof.focus_distance = 0.01
    with pytest.raises(RuntimeError, match="cannot focus"):
        bpy.ops.render.lensfx(animation=True)
    assert state(scene) == before
    assert not Path(scene.render.filepath).parent.exists()
    scene.camera.data.dof.keyframe_insert("use_dof")
    with pytest.raises(RuntimeError, match="switch is animated"):
        bpy.ops.render.lensfx()
    bpy.context.preferences.addons[ADD_ON].preferences.command = "no-such-program"
    with pytest.raises(RuntimeError, match="Install lensfx"):
        bpy.ops.render.lensfx()


@pytest.mark.skipif("LENSFX_BENCH" not in os.environ, reason="a benchmark")
def test_the_time_of_a_frame_beside_cycles_at_the_same_error(scene: Any) -> None:
    scene.render.resolution_x, scene.render.resolution_y = 960, 640
    truth = by_cycles(scene, 1024)
    start = time.perf_counter()
    ours = psnr(by_lensfx(scene), truth)
    print(f"\nlensfx on 32 samples: {ours:.1f} dB in {time.perf_counter() - start:.1f} s")
    scene.cycles.seed = 1
    for samples in (8, 16, 32, 64, 128):
        start = time.perf_counter()
        theirs = psnr(by_cycles(scene, samples), truth)
        print(f"Cycles, {samples} samples: {theirs:.1f} dB in {time.perf_counter() - start:.1f} s")
    assert theirs > ours, "try more samples"
