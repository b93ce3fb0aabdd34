"""Trains the small network that moves a rough depth map's edges onto the photo's outlines.

    python3 -m tools.fit_outlines src/main/resources/dev/lensfx/outlines.onnx

It learns from the drawn scenes of outline_scenes.py, and writes one of them with its own answer to
testdata/outline-network.pfm, for OutlineNetworkTest. Needs PyTorch, onnx, numpy and opencv-python.
"""

import argparse
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import torch
from torch.nn import functional

from tools.outline_scenes import NEUTRAL_CLUTTER, Scenes

Tensor = Any

BATCH = 12
STOCK = 4000
CHANNELS = (16, 24, 40)
"""At a half, a quarter and an eighth of the size."""
LEAST_STEP = 0.03
"""As a share of the map's range. Dividing by less would make an edge of noise."""
PLAIN_SCRAP = 0.35
"""The cost of bringing a plain background forward, where it stays sharp unseen. Losing some subject costs 1."""


def enlarged(planes: Tensor, factor: int) -> Tensor:
    return functional.interpolate(planes, scale_factor=factor, mode="bilinear")


def mean(planes: Tensor) -> Tensor:
    return functional.avg_pool2d(functional.pad(planes, (1, 1, 1, 1), "reflect"), 3, 1)


def total(planes: Tensor) -> Tensor:
    """Over three channels. OpenCV runs a convolution faster than a sum."""
    return functional.conv2d(planes, torch.ones(1, 3, 1, 1))


def side(moments: Tensor, share: Tensor) -> tuple[Tensor, Tensor]:
    """The mean colour and the variance of the closest cells that surely lie on one side."""
    weight = share * share
    weight = weight * weight + 1e-5
    sums = functional.avg_pool2d(torch.cat([moments * weight, weight], 1), 2)
    sums = mean(sums) + 0.2 * enlarged(mean(mean(functional.avg_pool2d(sums, 2))), 2)
    colour = sums[:, :3] / sums[:, 4:]
    return colour, sums[:, 3:4] / sums[:, 4:] - total(colour * colour) + 0.002


def convolution(inputs: int, outputs: int, stride: int = 1) -> Any:
    return torch.nn.Sequential(torch.nn.Conv2d(inputs, outputs, 2 + stride, stride, 1), torch.nn.ReLU())


class OutlineNetwork(torch.nn.Module):  # type: ignore[misc, unused-ignore]
    """A U-Net (Ronneberger et al., 2015) that places each cell between the nearest and the farthest depth around.

    It sees depth only relative to those two, and colour only relative to the mean colour on each side.
    """

    def __init__(self) -> None:
        super().__init__()
        half, quarter, eighth = CHANNELS
        self.to_half = convolution(8, half, 2)
        self.to_quarter = convolution(half, quarter, 2)
        self.context = torch.nn.Conv2d(7, quarter, 1)
        self.at_quarter = convolution(quarter, quarter)
        self.at_eighth = torch.nn.Sequential(
            convolution(quarter, eighth, 2), convolution(eighth, eighth), torch.nn.Conv2d(eighth, quarter, 3, 1, 1)
        )
        self.from_quarter = convolution(quarter, quarter)
        self.narrow = torch.nn.Conv2d(quarter, half, 1)
        self.gates = torch.nn.Conv2d(quarter, 2, 1)
        # The gates open slowly. Otherwise the network first learns to keep the map as it is, and never stops.
        self.freedom = 1.0
        self.from_half = convolution(half, half)
        self.coverage = torch.nn.ConvTranspose2d(half, 3, 2, 2)

    def forward(self, photo: Tensor, rough: Tensor) -> Tensor:
        # The nearest depth and the negated farthest one, within about 6 cells and about 22.
        ends = functional.max_pool2d(torch.cat([rough, -rough], 1), 4)
        close = mean(functional.max_pool2d(ends, 3, 1, 1))
        wide = mean(functional.max_pool2d(functional.max_pool2d(ends, 7, 1, 3), 5, 1, 2))
        step, wide_step = (pair[:, :1] + pair[:, 1:] + LEAST_STEP for pair in (close, wide))
        place = (rough + enlarged(close[:, 1:], 4)) * enlarged(1 / step, 4)

        small = functional.avg_pool2d(torch.cat([photo, rough], 1), 2)
        colours, depth = small[:, :3], small[:, 3:]
        scales = enlarged(torch.cat([close[:, 1:], 1 / step, wide[:, 1:], 1 / wide_step], 1), 2)
        lean, wide_lean = (depth + scales[:, :1]) * scales[:, 1:2], (depth + scales[:, 2:3]) * scales[:, 3:]
        moments = torch.cat([colours, total(colours * colours)], 1)
        front, front_variance = side(moments, lean * wide_lean)
        back, back_variance = side(moments, (1 - lean) * (1 - wide_lean))
        contrast = total((front - back) * (front - back))
        scale = torch.sqrt(contrast + 0.004)
        coarse = enlarged(torch.cat([1 / scale, contrast, 1 / front_variance, 1 / back_variance], 1), 4)
        from_back = photo - enlarged(back, 4)
        along = total(from_back * enlarged(front - back, 4))
        likeness = along * coarse[:, :1] * coarse[:, :1]
        squared = total(from_back * from_back)
        # How many standard deviations a colour lies from each side's.
        unlike = torch.cat([squared - 2 * along + coarse[:, 1:2], squared], 1).clamp(0, 9) * coarse[:, 2:]
        cues = torch.cat([2 * likeness - 1, 0.7 * torch.sqrt(unlike) - 1], 1).clamp(-1.5, 2.5)

        half = self.to_half(torch.cat([4 * place - 2, cues, 0.5 * from_back * coarse[:, :1], total(photo) - 1.5], 1))
        spreads = 4 * torch.sqrt(torch.cat([front_variance, back_variance], 1))
        wide_place = functional.avg_pool2d(wide_lean, 2)
        around = torch.cat([4 * wide_place - 2, step / wide_step, 2 * step, 2 * wide_step, 2 * scale, spreads], 1)
        quarter = self.at_quarter(self.to_quarter(half) + self.context(around))
        quarter = self.from_quarter(quarter + functional.interpolate(self.at_eighth(quarter), scale_factor=2))
        half = self.from_half(half + functional.interpolate(self.narrow(quarter), scale_factor=2))
        terms = self.coverage(half)
        alpha = torch.sigmoid(terms[:, :1] + terms[:, 1:2] * cues[:, :1] + terms[:, 2:] * cues[:, 1:2] + 4 * place - 2)

        gates = self.freedom * torch.sigmoid(self.gates(quarter))
        chosen = enlarged(torch.cat([close + gates[:, :1] * (wide - close), gates[:, 1:]], 1), 4)
        near, far, kept = chosen[:, :1], -chosen[:, 1:2], chosen[:, 2:]
        repaired = far + alpha * (near - far)
        return repaired + kept * (rough - repaired)


def batch_of(scenes: Scenes, count: int) -> tuple[Tensor, Tensor, Tensor]:
    inputs, wanted = (
        torch.from_numpy(np.stack(part)) for part in zip(*(scenes.draw() for _ in range(count)), strict=True)
    )
    return inputs[:, :3], inputs[:, 3:], wanted


def loss_of(repaired: Tensor, truth: Tensor) -> Tensor:
    """The squared error as a share of the step nearby. An absolute term keeps surfaces without a step as they are."""
    wanted, clutter = truth[:, :1], truth[:, 1:]
    scrap = PLAIN_SCRAP + (1 - PLAIN_SCRAP) * (clutter / NEUTRAL_CLUTTER).clamp(0, 2.5)
    ends = functional.max_pool2d(functional.max_pool2d(torch.cat([wanted, -wanted], 1), 8), 3, 1, 1)
    step = enlarged(ends.sum(1, keepdim=True), 8)
    miss = (repaired - wanted) / (step + 0.15)
    plain = 0.01 + 0.2 * (1 - step / 0.15).clamp(0)
    return (miss * miss * torch.where(miss > 0, scrap, 1.0) + plain * miss.abs()).mean()


def fit(network: OutlineNetwork, scenes: Scenes, steps: int) -> None:
    optimiser = torch.optim.AdamW(network.parameters(), betas=(0.9, 0.98))
    schedule = torch.optim.lr_scheduler.OneCycleLR(
        optimiser, 4e-3, steps, pct_start=0.05, anneal_strategy="linear", cycle_momentum=False
    )
    held_out = batch_of(Scenes(np.random.default_rng(2), 200), 200)
    for step in range(steps):
        photo, rough, wanted = batch_of(scenes, BATCH)
        network.freedom = min(1, step / 500)
        optimiser.zero_grad()
        loss_of(network(photo, rough), wanted).backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 0.05)
        optimiser.step()
        schedule.step()
        if (step + 1) % (steps // 10) == 0:
            with torch.no_grad():
                left = loss_of(network(*held_out[:2]), held_out[2]) / loss_of(*held_out[1:])
            print(f"step {step + 1}: {left:.3f} of the rough maps' error is left on other scenes", flush=True)


def write(network: OutlineNetwork, scenes: Scenes, file: Path) -> None:
    photo, rough, _ = batch_of(scenes, 1)
    photo = torch.round(255 * photo) / 255
    torch.onnx.export(network, (photo, rough), file, input_names=["photo", "rough"], opset_version=13)
    planes = torch.cat([photo, rough, network(photo, rough).detach()], 1)
    cv2.imwrite(str(Path(__file__).parent.parent / "testdata/outline-network.pfm"), planes.flatten(0, 2).numpy())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--steps", type=int, default=16_000)
    asked = parser.parse_args()
    torch.manual_seed(1)
    network = OutlineNetwork().to(memory_format=torch.channels_last)
    scenes = Scenes(np.random.default_rng(1), STOCK)
    fit(network, scenes, asked.steps)
    write(network, scenes, asked.file)


if __name__ == "__main__":
    main()
