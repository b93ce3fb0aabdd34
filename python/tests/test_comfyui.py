"""The node, on tensors of ComfyUI's shapes.

ComfyUI's progress bar and interrupt are stand-ins. So is PyTorch, which weighs gigabytes, unless it is installed.
"""

import importlib.util
import json
import runpy
import subprocess
import sys
from dataclasses import dataclass, field
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray

import lensfx
from lensfx.comfyui import NODE_CLASS_MAPPINGS
from lensfx.comfyui._widgets import options_of

NODE: Any = NODE_CLASS_MAPPINGS["LensFxDepthOfField"]
LEVELS = np.random.default_rng(1).integers(0, 256, (2, 40, 60, 3), np.uint8)
IMAGES = LEVELS / np.float32(255)
NEAR_WHITE = np.broadcast_to(np.arange(10, 250, 6, dtype=np.uint8)[None, :, None, None], (1, 40, 60, 3))
DEPTH = NEAR_WHITE / np.float32(255)


@dataclass
class Tensor:
    array: NDArray[Any]

    def numpy(self) -> NDArray[Any]:
        return self.array

    def detach(self) -> "Tensor":
        return self

    cpu = float = detach


class InterruptProcessingError(Exception):
    pass


@dataclass
class Host:
    """What the node sees of ComfyUI."""

    torch: Any
    shares: list[float] = field(default_factory=list)
    interrupt_at: float = 2
    freed: list[tuple[int, str, int]] = field(default_factory=list)

    def free_memory(self, needed: int, device: str) -> None:
        self.freed.append((needed, device, len(self.shares)))

    def progress_bar(self, total: int) -> SimpleNamespace:
        return SimpleNamespace(update_absolute=lambda value: self.shares.append(value / total))

    def check_interrupt(self) -> None:
        if self.shares and self.shares[-1] >= self.interrupt_at:
            raise InterruptProcessingError

    def run(self, **inputs: Any) -> NDArray[Any]:
        return np.asarray(self.outputs(**inputs)[0].numpy())

    def outputs(self, **inputs: Any) -> Any:
        """With every other widget at its default."""
        for name, (kind, settings) in widgets().items():
            inputs.setdefault(name, settings.get("default", kind[0]))
        for name in inputs.keys() & {"image", "depth", "mask", "correction", "aperture"}:
            inputs[name] = self.torch.from_numpy(np.array(inputs[name], np.float32))
        return call("DepthOfField", **inputs)


def call(name: str, **inputs: Any) -> Any:
    """As ComfyUI does, with the defaults of its optional widgets."""
    node: Any = NODE_CLASS_MAPPINGS[f"LensFx{name}"]
    for keyword, (_, *more) in node.INPUT_TYPES().get("optional", {}).items():
        if more and "default" in more[0]:
            inputs.setdefault(keyword, more[0]["default"])
    return getattr(node(), node.FUNCTION)(**inputs)


def widgets() -> dict[str, Any]:
    return {name: widget for name, widget in NODE.INPUT_TYPES()["required"].items() if name != "image"}


@pytest.fixture
def host(monkeypatch: pytest.MonkeyPatch) -> Host:
    real = importlib.util.find_spec("torch") is not None
    host = Host(importlib.import_module("torch") if real else SimpleNamespace(from_numpy=Tensor))
    utils = SimpleNamespace(ProgressBar=host.progress_bar)
    management = SimpleNamespace(
        throw_exception_if_processing_interrupted=host.check_interrupt,
        free_memory=host.free_memory,
        get_torch_device=lambda: "cuda:0",
    )
    comfy = SimpleNamespace(utils=utils, model_management=management)
    modules = {"torch": host.torch, "comfy": comfy, "comfy.utils": utils, "comfy.model_management": management}
    for name, module in modules.items():
        monkeypatch.setitem(sys.modules, name, module)
    return host


def expected(index: int, **options: Any) -> NDArray[Any]:
    result = lensfx.dof(LEVELS[index].astype(np.uint16) * 257, background_radius="8%", **options)
    return np.asarray(result / np.float32(65535))


def test_a_batch_shares_one_depth_image_and_reports_its_progress(host: Host) -> None:
    result = host.run(image=IMAGES, depth=DEPTH, radius=8, focus="plane at x, y", focus_y=90, blades=6)

    assert result.shape == IMAGES.shape
    assert np.abs(result - IMAGES)[:, :10].mean() > 0.1
    for index in range(2):
        same = expected(index, depth=NEAR_WHITE[0], depth_kind="near-white", focus_at=("50%", "90%"), blades=6)
        np.testing.assert_array_equal(result[index], same, strict=True)
    assert host.shares == sorted(host.shares)
    assert {0, 0.5, 1} <= set(host.shares)


def test_it_asks_for_room_on_the_gpu_before_it_renders(host: Host) -> None:
    host.run(image=IMAGES, depth=DEPTH)
    assert host.freed == [(160 * 40 * 60, "cuda:0", 0)]


def test_widgets_at_their_defaults_leave_a_look_alone(host: Host) -> None:
    result = host.run(image=IMAGES[:1], depth=DEPTH, radius=8, look="anamorphic")
    np.testing.assert_array_equal(result[0], expected(0, depth=NEAR_WHITE[0], look="anamorphic"))


def test_a_mask_is_the_subject_or_the_blur_and_load_images_empty_one_is_none(host: Host) -> None:
    left = np.broadcast_to(np.arange(60) < 30, (1, 40, 60))
    for role, sharp, blurred in (("subject", 5, 55), ("blur amount", 55, 5)):
        change = np.abs(host.run(image=IMAGES, mask=left, mask_is=role, radius=8) - IMAGES)
        assert change[:, :, sharp].max() < 1 / 255
        assert change[:, :, blurred].mean() > 0.1
    empty = host.run(image=IMAGES, depth=DEPTH, mask=np.zeros((1, 64, 64)), mask_is="correction")
    np.testing.assert_array_equal(empty, host.run(image=IMAGES, depth=DEPTH))


def test_a_video_keeps_its_focus_when_something_passes_in_front(host: Host) -> None:
    passing = np.concatenate([DEPTH, DEPTH])
    passing[1, 14:26, 24:36] = DEPTH.max()
    still = np.stack([IMAGES[0], IMAGES[0]])
    inputs: dict[str, Any] = {"image": still, "depth": passing, "radius": 8, "focus": "plane at x, y"}

    # Beside the thing, at the depth that was in focus.
    steady, apart = (np.abs(host.run(video=video, **inputs) - still)[1, 20, :12].mean() for video in (True, False))
    assert steady < 0.03
    assert apart > 0.1


def test_a_moved_point_counts_and_blades_offers_only_shapes(host: Host) -> None:
    result = host.run(image=IMAGES[:1], depth=DEPTH, radius=8, focus_y=10)
    np.testing.assert_array_equal(result[0], expected(0, depth=NEAR_WHITE[0], subject_at=("50%", "10%")))
    assert widgets()["blades"][0] == [0, *range(3, 17)]


def test_every_option_is_offered_unless_it_concerns_files() -> None:
    inputs = [node.INPUT_TYPES() for node in NODE_CLASS_MAPPINGS.values()]
    offered = {name for types in inputs for group in types.values() for name in group}
    files = {"hdr", "quality", "bits", "strip", "max_megapixels", "layers", "frames", "stages", "sequence"}
    maps = {"depth_paint", "depth_channel", "depth_orientation", "mask_channel", "matte", "focus_mask"}
    assert {*options_of("dof"), *options_of("bloom")} - offered - files - maps == {"background_radius", "passes"}


@pytest.mark.parametrize("rare", [{}, {"method": "diffusion", "far_blur": 0.5}, {"obstruction": 0.5, "device": "0"}])
def test_the_rarer_settings_plug_in(host: Host, rare: dict[str, Any]) -> None:
    (settings,) = call("Settings", **rare)
    result = host.run(image=IMAGES[:1], depth=DEPTH, radius=8, settings=settings, focus_band="0.2")
    np.testing.assert_array_equal(result[0], expected(0, depth=NEAR_WHITE[0], focus_band=0.2, **rare))


@pytest.mark.parametrize("video", [False, True])
def test_each_frame_has_its_focus_and_the_maps_show_it(host: Host, video: bool) -> None:
    _, job = host.outputs(image=IMAGES, depth=DEPTH, radius=8, focus_depths=[0.05, 0.95], video=video)
    blur, depth = (np.asarray(tensor.numpy()) for tensor in call("Maps", job=job))
    np.testing.assert_allclose(blur[:, [0, -1], 30] > 0.1, [[False, True], [True, False]])
    assert depth.shape == IMAGES.shape
    np.testing.assert_allclose(depth[1, :, 30, 2], np.linspace(0, 1, 40), atol=0.05)


def test_a_matte_a_correction_and_an_aperture_go_together(host: Host) -> None:
    left = np.broadcast_to(np.arange(60) < 20, (1, 40, 60))
    correction = np.broadcast_to(np.where(np.arange(60) > 50, 0, 128 / 255), (1, 40, 60))
    bar = np.zeros((1, 31, 31, 3))
    bar[:, :, 14:17] = 1
    stripes = np.broadcast_to((np.arange(60) // 4 % 2 * 0.5)[:, None], (1, 40, 60, 3))
    inputs: dict[str, Any] = {"image": stripes, "mask": left, "correction": correction, "radius": 8}
    disc, upright = (np.abs(host.run(**inputs, **more) - stripes)[0, 20, :, 0] for more in ({}, {"aperture": bar}))
    assert max(disc[5], disc[57], upright[37]) < 0.01
    assert disc[37] > 0.05


def test_bloom_takes_its_options(host: Host) -> None:
    (result,) = call("Bloom", image=host.torch.from_numpy(IMAGES[:1]), threshold=0.7, sigma="3")
    same = lensfx.bloom(LEVELS[0].astype(np.uint16) * 257, threshold=0.7, sigma=3)
    np.testing.assert_array_equal(result.numpy()[0], same / np.float32(65535))


def test_an_interrupt_stops_the_batch(host: Host) -> None:
    host.interrupt_at = 0.5
    with pytest.raises(InterruptProcessingError):
        host.run(image=IMAGES, depth=DEPTH)
    assert max(host.shares) == 0.5


def test_a_wrong_number_of_maps_is_refused(host: Host) -> None:
    with pytest.raises(ValueError, match="has 2 images, so depth needs 1 or 2, not 3"):
        host.run(image=IMAGES, depth=np.concatenate([DEPTH] * 3))


def test_the_installed_node_loads_and_its_example_suits_it(host: Host, tmp_path: Path) -> None:
    (tmp_path / "custom_nodes").mkdir()
    for _ in range(2):
        subprocess.run([sys.executable, "-m", "lensfx.comfyui", tmp_path], check=True)
    installed = tmp_path / "custom_nodes/lensfx-nodes"
    assert runpy.run_path(str(installed / "__init__.py"))["NODE_CLASS_MAPPINGS"] == NODE_CLASS_MAPPINGS

    workflow = json.loads((installed / "example_workflows/depth-of-field.json").read_text())
    (values,) = (node["widgets_values"] for node in workflow["nodes"] if node["type"] in NODE_CLASS_MAPPINGS)
    result = host.run(image=IMAGES, depth=DEPTH, **dict(zip(widgets(), values, strict=True)))
    assert result.shape == IMAGES.shape


def test_a_mask_may_have_an_axis_for_its_channel(host: Host) -> None:
    left = np.broadcast_to(np.arange(60) < 30, (1, 40, 60)).astype(np.float32)
    right = host.run(image=IMAGES[:1], mask=left, radius=8)
    for mask in (left[:, None], left[..., None]):
        np.testing.assert_array_equal(host.run(image=IMAGES[:1], mask=mask, radius=8), right)


def test_a_lamp_above_white_keeps_its_light(host: Host) -> None:
    image = np.full((1, 40, 60, 3), 0.25, np.float32)
    image[0, 20, [10, 45]] = 4
    left = np.broadcast_to(np.arange(60) < 30, (1, 40, 60)).astype(np.float32)
    result = host.run(image=image, mask=left, radius=5)[0]
    np.testing.assert_allclose(result[:, :25], image[0, :, :25], atol=1e-4)
    assert 0.9 < result[20, 46, 0] < 1.1
