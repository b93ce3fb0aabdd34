"""Fits the constants with which `--highlights auto` estimates the light that a camera has clipped.

    python3 tools/fit_highlights.py FOLDER [--pairs FOLDER] [--write src/main/resources/dev/lensfx/clipped-light.txt]

FOLDER holds HDR photographs as Radiance files. Each is exposed, clipped by a camera's curve and saved as a JPEG in many
ways. The constants are fitted so that the JPEG, with the estimated light added, blurs to the same picture as the true
light does. Every fifth photograph is held out, and scored at the end. Needs numpy and opencv-python.
Each subfolder of --pairs adds a finished pair: photo.jpg, 1024 pixels wide, and truth.png, blurred with radius 16.

The model is that of ClippedLightEstimator.java and kernels/common/lens/clipped_light.cl; docs/maths.md describes it.
"""

import argparse
import json
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Constants = dict[str, Array]

WIDTH, HEIGHT = 1024, 320
CELL = 2  # Pixels a side: the estimator's grid has 512 cells along the picture's longer side.
LEVELS = (0, 1, 2, 3, 5)  # Of a Gaussian pyramid over the cells.
HIDDEN = 12
MOST_LOG_GAIN = 7.0
LOSS_CELL = 4  # The loss is taken at a quarter of the size.
RADII = {16: 1.0, 56: 0.6}  # The blur radii of the loss in pixels, and their weights.
SAMPLES_A_PHOTO = 12
STEPS = 30_000


def ramp(low: float, high: float, value: Array) -> Array:
    t = ((value - low) / (high - low)).clip(0, 1)
    return np.asarray(t * t * (3 - 2 * t))


def to_linear(coded: Array) -> Array:
    return np.where(coded <= 0.04045, coded / 12.92, ((coded + 0.055) / 1.055) ** 2.4).astype("f4")


def to_srgb(light: Array) -> Array:
    light = light.clip(0, 1)
    return np.where(light <= 0.0031308, 12.92 * light, 1.055 * light ** (1 / 2.4) - 0.055).astype("f4")


def reduced(picture: Array, factor: int) -> Array:
    return cv2.resize(picture, (WIDTH // factor, HEIGHT // factor), interpolation=cv2.INTER_AREA)


def disc_blur(light: Array, radius: float) -> Array:
    reach = int(np.ceil(radius))
    y, x = np.mgrid[-reach : reach + 1, -reach : reach + 1]
    disc = (radius + 0.5 - np.hypot(x, y)).clip(0, 1).astype("f4")
    return cv2.filter2D(light, -1, disc / disc.sum(), borderType=cv2.BORDER_REFLECT)


def camera_curve(rng: np.random.Generator) -> Callable[[Array], Array]:
    """A hard clip, an exponential shoulder or a parabolic one."""
    kind, knee = rng.integers(3), rng.uniform(0.5, 0.75)

    def curve(light: Array) -> Array:
        over = (light - knee).clip(0) / (1 - knee)
        shoulder = over if kind == 0 else 1 - np.exp(-over) if kind == 1 else 1 - (1 - over / 2).clip(0) ** 2
        return to_srgb(np.minimum(light, knee) + (1 - knee) * shoulder)

    return curve


def exposed_view(photo: Array, rng: np.random.Generator, varied: bool) -> Array:
    """A strip around the horizon, exposed as a photographer might."""
    zoom = rng.choice([1, 1, 1, 1.5, 2, 3]) if varied else 1
    scale = zoom * WIDTH / photo.shape[1]
    view = cv2.resize(photo, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR)
    view = np.pad(view, ((0, max(0, HEIGHT - view.shape[0])), (0, 0), (0, 0)), "symmetric")
    top = int(np.clip(view.shape[0] * rng.uniform(0.38, 0.52) - HEIGHT / 2, 0, view.shape[0] - HEIGHT))
    view = np.roll(view[top : top + HEIGHT], int(rng.integers(view.shape[1])), 1)[:, :WIDTH]
    view = view * np.exp(rng.normal(0, 0.1, 3))
    clipped_share = np.exp(rng.uniform(np.log(0.004), np.log(0.08)))
    white = max(np.quantile(view[::4, ::4].max(2), 1 - clipped_share), np.median(view[::4, ::4]) / 0.3)
    if varied and rng.random() < 0.25:
        white *= rng.uniform(1, 5)
    return np.asarray(view / white, "f4")


def lamp_with_glare(rng: np.random.Generator) -> Array:
    """A street lamp is tiny. What clips is its glare, which falls off as a power of the distance (Moffat, 1969)."""
    core, power = rng.uniform(1.5, 15), rng.uniform(1.3, 2.5)
    stretch = np.exp(rng.normal(0, 0.25, 2))
    rows, columns = np.ogrid[:HEIGHT, :WIDTH]
    squared = ((rows - rng.uniform(0, HEIGHT)) / stretch[0]) ** 2 + (
        (columns - rng.uniform(0, WIDTH)) / stretch[1]
    ) ** 2
    width = core / rng.uniform(3, 12)
    glare = ((width**2 + core**2) / (width**2 + squared)) ** power
    return np.asarray(glare[..., None] * np.exp(rng.normal(0, rng.uniform(0, 0.35), 3)), "f4")


def with_lamps_and_white_things(light: Array, rng: np.random.Generator) -> Array:
    """Panoramas have few lamps at dusk, and no white shirts."""
    if rng.random() < 0.2:
        light = light * np.float32(min(1, rng.uniform(0.004, 0.03) / np.median(light)))
        for _ in range(rng.integers(3, 40)):
            x, y = rng.integers(8, WIDTH - 8), rng.integers(8, HEIGHT - 8)
            rows, columns = np.mgrid[-8:8, -8:8] + rng.random((2, 1, 1))
            lamp = (np.exp(rng.uniform(-0.4, 1.5)) + 0.5 - np.hypot(rows, columns)).clip(0, 1)[..., None]
            light[y - 8 : y + 8, x - 8 : x + 8] += lamp * np.exp(rng.normal(3, 0.8) + rng.normal(0, 0.5, 3))
    if rng.random() < 0.45:
        light = light * np.float32(min(1, rng.uniform(0.01, 0.2) / np.median(light)))
        for _ in range(rng.integers(2, 8)):
            light = light + lamp_with_glare(rng)
    if rng.random() < 0.4:
        for _ in range(rng.integers(1, 4)):
            shape = np.zeros((HEIGHT, WIDTH), "u1")
            corners = rng.uniform(-1, 1, (7, 2)) * rng.uniform(25, 160, 2) + rng.uniform(0, 1, 2) * (WIDTH, HEIGHT)
            cv2.fillConvexPoly(shape, cv2.convexHull(corners.astype("i4")), (255,), cv2.LINE_AA)
            folds = cv2.resize(rng.normal(0, rng.uniform(0, 0.2), (16, 48)), (WIDTH, HEIGHT))
            cloth = (rng.uniform(0.75, 1.25) * np.exp(folds))[..., None] * np.exp(rng.normal(0, 0.03, 3))
            light = light + shape[..., None] / 255 * (cloth - light)
    return light.astype("f4")


def through_a_lens(light: Array, rng: np.random.Generator) -> Array:
    """A background is often a little out of focus already, and every lens scatters some light."""
    if rng.random() < 0.3:
        light = disc_blur(light, rng.uniform(1, 5)).clip(0)
    if rng.random() < 0.4:
        for sigma in (1.5, 4, 10):
            share = rng.uniform(0, 0.06 / sigma)
            light = (1 - share) * light + share * cv2.GaussianBlur(light, (0, 0), sigma)
    return light


@dataclass
class Sample:
    """The bright cells of one JPEG, and the blurred pictures of its loss."""

    features: Array
    colour_cues: Array  # By cell, channel and cue.
    shoulder: Array  # The light that each cell adds for a gain of 1, by cell and channel.
    core: Array
    places: Array  # Each cell's index among the pixels of the loss.
    plain: dict[int, Array]
    truth: dict[int, Array]


def pyramid_at(cells: Array, rows: Array, columns: Array) -> Array:
    """By level, cell and channel."""
    found = []
    for level in range(LEVELS[-1] + 1):
        if level in LEVELS:
            y, x = np.minimum(rows / 2**level, cells.shape[0] - 1), np.minimum(columns / 2**level, cells.shape[1] - 1)
            top, left = y.astype(int), x.astype(int)
            padded = np.pad(cells, ((0, 1), (0, 1), (0, 0)), "edge")
            across, down = (x - left)[:, None], (y - top)[:, None]
            above, below = (padded[row, left] * (1 - across) + padded[row, left + 1] * across for row in (top, top + 1))
            found.append(above * (1 - down) + below * down)
        cells = cv2.pyrDown(cells, borderType=cv2.BORDER_REPLICATE)
    return np.array(found, "f4")


def features_of(values: Array, clipped: Array) -> tuple[Array, Array, Array]:
    """For each cell: the inputs, the cues for its colour, and how far it stands out."""
    chroma = values - values.mean(2, keepdims=True)
    glow = (1.02 * values.max(2) - clipped.max(2)) / (1.02 - clipped.max(2))
    by_level = [np.sqrt(clipped.min(2)), np.sqrt(clipped.max(2)), glow.clip(0, 1), np.ptp(values, axis=2)]
    blueness = values[-1:, :, 2] - values[-1:, :, 0]
    features = np.concatenate([np.stack(by_level, 1).reshape(4 * len(LEVELS), -1), blueness]).T
    cues = np.stack([*chroma, clipped[1] - clipped[1].mean(1, keepdims=True)], 2)
    return features, cues, ramp(0.0, 0.1, values[0].max(1) - values[-1].max(1))[:, None]


def predict(features: Array, cues: Array, constants: Constants) -> tuple[Array, Array, Array, Array]:
    """The hidden units' sums and outputs, and the logarithms of the two gains and of the tint."""
    sums = features @ constants["HIDDEN"][:-1] + constants["HIDDEN"][-1]
    hidden = sums / (1 + np.abs(sums))
    return sums, hidden, hidden @ constants["OUTPUT"][:-1] + constants["OUTPUT"][-1], cues @ constants["TINT"]


def sample_of(jpeg: Array, truth: dict[int, Array]) -> Sample:
    light = to_linear(np.arange(256) / 255)[jpeg]
    top, low = light.max(2, keepdims=True), light.min(2, keepdims=True)
    shoulder = reduced(light * ramp(0.5, 1.0, top) ** 3, CELL)
    core = reduced(light * ramp(0.65, 0.97, low) * ramp(0.85, 0.97, top), CELL)
    rows, columns = np.nonzero(shoulder.max(2) > 0.003)
    values = pyramid_at(reduced(jpeg, CELL).astype("f4") / 255, rows, columns)
    clipped = pyramid_at(reduced(((jpeg.astype("f4") - 235) / 17).clip(0, 1), CELL), rows, columns)
    features, cues, stands_out = features_of(values, clipped)
    stands_out *= (CELL / LOSS_CELL) ** 2
    places = rows * CELL // LOSS_CELL * (WIDTH // LOSS_CELL) + columns * CELL // LOSS_CELL
    plain = {radius: disc_blur(reduced(light, LOSS_CELL), radius / LOSS_CELL) for radius in truth}
    return Sample(
        features, cues, shoulder[rows, columns] * stands_out, core[rows, columns] * stands_out, places, plain, truth
    )


def samples_of(file: Path, rng: np.random.Generator, count: int, varied: bool) -> list[Sample]:
    photo = np.asarray(cv2.imread(str(file), cv2.IMREAD_UNCHANGED))[..., ::-1].clip(0, 3e4)
    samples = []
    for _ in range(count):
        light = exposed_view(photo, rng, varied)
        if varied:
            light = through_a_lens(with_lamps_and_white_things(light, rng), rng)
        curve = camera_curve(rng)
        coded = np.round(255 * curve(light)).astype("u1")[..., ::-1]
        saved = cv2.imencode(".jpg", coded, [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(85, 98))])[1]
        jpeg = np.ascontiguousarray(np.asarray(cv2.imdecode(saved, cv2.IMREAD_COLOR))[..., ::-1])
        small = reduced(light, LOSS_CELL)
        samples.append(sample_of(jpeg, {radius: curve(disc_blur(small, radius / LOSS_CELL)) for radius in RADII}))
    return samples


def samples_of_pair(folder: Path) -> list[Sample]:
    """The middle strip of a finished pair, in its four mirror images."""
    jpeg, truth = (np.asarray(cv2.imread(str(folder / name)))[..., ::-1] for name in ("photo.jpg", "truth.png"))
    strip = slice((len(jpeg) - HEIGHT) // 2, (len(jpeg) + HEIGHT) // 2)
    return [
        sample_of(
            np.flip(jpeg[strip], axes).copy(), {16: reduced(np.flip(truth[strip], axes) / np.float32(255), LOSS_CELL)}
        )
        for axes in ((), 0, 1, (0, 1))
    ]


def error_and_gradient(sample: Sample, constants: Constants, radius: int) -> tuple[float, Constants]:
    """The mean squared error, and the gradient of its logarithm: a mean of PSNRs counts each picture alike."""
    sums, hidden, log_gains, tint = predict(sample.features, sample.colour_cues, constants)
    gains = np.exp(np.minimum(log_gains, MOST_LOG_GAIN))
    shoulder = sample.shoulder * gains[:, :1]
    core = sample.core * gains[:, 1:] * np.exp(tint.clip(-2, 2))
    shape = sample.plain[radius].shape
    added = np.stack([np.bincount(sample.places, part, shape[0] * shape[1]) for part in (shoulder + core).T], 1)
    light = (sample.plain[radius] + disc_blur(added.reshape(shape).astype("f4"), radius / LOSS_CELL)).clip(1e-4)
    coded = to_srgb(light)
    miss = coded - sample.truth[radius]
    error = float(np.mean(miss * miss))

    # Above white the slope is really 0. A small one lets a gain that has overshot come back.
    slope = (coded + 0.055) / 2.4 / light * np.where(light < 1, 1, 0.3 * (miss > 0.02))
    to_light = 2 * miss * slope / (miss.size * (error + 1e-4))
    to_added = disc_blur(to_light.astype("f4"), radius / LOSS_CELL).reshape(-1, 3)[sample.places]
    to_gains = np.stack([(to_added * shoulder).sum(1), (to_added * core).sum(1)], 1)
    to_gains *= (log_gains < MOST_LOG_GAIN) | (to_gains > 0)
    to_sums = to_gains @ constants["OUTPUT"][:-1].T / (1 + np.abs(sums)) ** 2
    return error, {
        "HIDDEN": np.vstack([sample.features.T @ to_sums, to_sums.sum(0)]),
        "OUTPUT": np.vstack([hidden.T @ to_gains, to_gains.sum(0)]),
        "TINT": np.tensordot(to_added * core * (np.abs(tint) < 2), sample.colour_cues, 2),
    }


def fit(samples: list[Sample], rng: np.random.Generator) -> Constants:
    """By Adam (Kingma and Ba, 2015), one picture a step."""
    inputs = samples[0].features.shape[1]
    first = rng.normal(0, 0.5, (inputs, HIDDEN))
    constants = {
        "HIDDEN": np.vstack([first, -0.45 * first.sum(0)]).astype("f4"),
        "OUTPUT": rng.normal(0, 0.3, (HIDDEN + 1, 2)).astype("f4"),
        "TINT": np.zeros(len(LEVELS) + 1, "f4"),
    }
    mean = {name: np.zeros_like(value) for name, value in constants.items()}
    square = {name: np.ones_like(value) * 1e-3 for name, value in constants.items()}
    for step in range(STEPS):
        sample = samples[rng.integers(len(samples))]
        weights = np.array([RADII[radius] for radius in sample.truth])
        radius = int(rng.choice(list(sample.truth), p=weights / weights.sum()))
        rate = 0.012 * (1 - step / STEPS)
        gradient = error_and_gradient(sample, constants, radius)[1]
        norm = np.sqrt(sum(float(np.sum(part * part)) for part in gradient.values()))
        for name, value in constants.items():
            part = gradient[name] / max(1, norm / 5)
            mean[name] += 0.05 * (part - mean[name])
            square[name] += 0.002 * (part * part - square[name])
            value -= rate * (mean[name] / np.sqrt(square[name] + 1e-12) + 0.002 * value)
    return constants


def psnr(samples: list[Sample], constants: Constants) -> float:
    return float(np.mean([-10 * np.log10(error_and_gradient(sample, constants, 16)[0]) for sample in samples]))


def write(constants: Constants, file: Path) -> None:
    """A line for each unit, with the bias last. Some cells with their gains go to testdata, for a test."""
    constants = {name: values.astype("f8").round(3) for name, values in constants.items()}
    rows = [*constants["HIDDEN"].T, *constants["OUTPUT"].T, constants["TINT"]]
    file.write_text("".join(" ".join(map(str, row)) + "\n" for row in rows))
    rng = np.random.default_rng(1)
    values = (rng.uniform(0.5, 1, (len(LEVELS), 8, 3)) * np.linspace(1, 0.5, len(LEVELS))[:, None, None]).round(3)
    clipped = (values**4).round(3)
    features, cues, stands_out = features_of(values, clipped)
    _, _, log_gains, tint = predict(features, cues, constants)
    gains = np.exp(np.minimum(log_gains, MOST_LOG_GAIN))
    gains = stands_out * np.hstack([gains[:, :1], gains[:, 1:] * np.exp(tint.clip(-2, 2))])
    cells = {"values": values.swapaxes(0, 1), "clipped": clipped.swapaxes(0, 1), "gains": gains.round(6)}
    examples = Path(__file__).parent.parent / "testdata/clipped-light.json"
    examples.write_text(json.dumps({name: part.tolist() for name, part in cells.items()}) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--pairs", type=Path, metavar="FOLDER")
    parser.add_argument("--write", type=Path, metavar="FILE")
    asked = parser.parse_args()
    rng = np.random.default_rng(1)
    files = sorted(asked.folder.glob("*.hdr"))
    held_out = files[2::5]
    fitted = [file for file in files if file not in held_out]
    samples = [sample for file in fitted for sample in samples_of(file, rng, SAMPLES_A_PHOTO, True)]
    for folder in sorted(asked.pairs.iterdir()) if asked.pairs else []:
        samples += 3 * samples_of_pair(folder)
    constants = fit(samples, rng)
    tests = [sample for file in held_out for sample in samples_of(file, rng, 4, False)]
    without = {**constants, "OUTPUT": np.vstack([np.zeros((HIDDEN, 2)), [-99, -99]])}
    print(f"fitted to {len(fitted)}; {len(held_out)} held out:", *(file.stem for file in held_out))
    print(f"{psnr(tests, without):.2f} dB without the estimate, {psnr(tests, constants):.2f} dB with it")
    if asked.write:
        write(constants, asked.write)


if __name__ == "__main__":
    main()
