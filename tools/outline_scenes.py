"""Draws the scenes that tools/fit_outlines.py learns from. Nothing in them is photographed.

A scene is a few layers, each a texture behind a silhouette at some depth. Its rough map has the faults of a depth
network's: soft, shifted and fat outlines, stretches that are far softer than the rest, no hair, and faint thin things.
"""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Random = np.random.Generator

SIDE = 96
NEUTRAL_CLUTTER = 0.045
"""In front of this much clutter, it costs as much to keep background sharp as to lose some of the subject."""
FINE = 2
"""Shapes are drawn this many times larger, and then reduced."""
ROWS, COLUMNS = np.mgrid[:SIDE, :SIDE].astype("f4")


def between(rng: Random, low: float, high: float) -> float:
    """Even in the logarithm."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def blurred(plane: Array, sigma: float) -> Array:
    return cv2.GaussianBlur(plane, (0, 0), sigma)


def noise(rng: Random, wavelength: float, side: int = SIDE) -> Array:
    cells = int(side / wavelength) + 2
    return cv2.resize(rng.standard_normal((cells, cells), "f4"), (side, side), interpolation=cv2.INTER_CUBIC)


def reduced(picture: Array) -> Array:
    return np.asarray(cv2.resize(picture, (SIDE, SIDE), interpolation=cv2.INTER_AREA) / np.float32(255))


def stroke(canvas: Array, rng: Random, start: Array, angle: float, length: float, width: int, colour: Any) -> None:
    """A line that may curl."""
    angles = angle + np.cumsum(np.full(8, rng.normal(0, 0.15) * (rng.random() < 0.7)))
    steps = np.stack([np.cos(angles), np.sin(angles)], 1) * length / 8
    points = np.vstack([start, start + np.cumsum(steps, 0)])
    cv2.polylines(canvas, [(16 * points).astype("i4")], False, colour, width, cv2.LINE_AA, 4)


def texture(rng: Random) -> Array:
    """Dead leaves (Lee, Mumford and Huang, 2001) or streaks, under uneven light."""
    side = FINE * SIDE
    base = rng.uniform(0.04, 0.95) + rng.normal(0, between(rng, 0.01, 0.2), 3)
    contrast, tint = between(rng, 0.015, 0.4), between(rng, 0.1, 0.7)
    canvas = np.full((side, side, 3), 255 * base.clip(0, 1), "u1")
    kind, size, angle = rng.integers(4), between(rng, 3, 70), rng.uniform(0, np.pi)
    for _ in range(int(np.clip(between(rng, 0.3, 3) * (side / size) ** 2 / 3, 2, 700))):
        colour = (255 * (base + contrast * (rng.normal() + tint * rng.normal(size=3)))).clip(0, 255).tolist()
        centre, radius = rng.uniform(0, side, 2), size * between(rng, 0.3, 2)
        if kind == 0:
            stroke(canvas, rng, centre, angle + rng.normal(0, 0.3), 6 * radius, int(rng.integers(1, 4)), colour)
        elif kind == 1:
            box = (tuple(centre), (radius * between(rng, 1, 6), radius), np.degrees(angle) + 90 * rng.integers(2))
            cv2.fillConvexPoly(canvas, cv2.boxPoints(box).astype("i4"), colour, cv2.LINE_AA)
        else:
            cv2.ellipse(canvas, (tuple(centre), (radius * between(rng, 1, 3), radius), rng.uniform(0, 180)), colour, -1)
    # Lamps, which must not join an outline that passes by.
    for _ in range(rng.integers(2, 14) if rng.random() < 0.15 else 0):
        lamp = rng.uniform(200, 300, 3).clip(0, 255).tolist()
        cv2.circle(canvas, rng.integers(side, size=2).tolist(), int(rng.integers(2, 9)), lamp, -1)
    picture = reduced(canvas)
    if rng.random() < 0.3:
        picture = blurred(picture, between(rng, 0.6, 4))
    shade = sum(noise(rng, length) * between(rng, 0.005, 0.16) for length in (1.5, 4, 12, 45))
    return np.asarray(picture * np.exp(shade)[..., None], "f4").clip(0, 1)


def with_clutter(picture: Array) -> Array:
    """Adds a plane that says how much a blur would change the picture."""
    return np.dstack([picture, blurred(np.abs(picture - blurred(picture, 5)).max(2), 1)])


@dataclass
class Silhouette:
    alpha: Array
    seen: Array
    """The coverage in the rough map."""
    wanted: Array
    """The coverage in the repaired map. A thin thing stays as faint as in the rough map, but gets its true width."""


def body(rng: Random) -> Array:
    side = FINE * SIDE
    canvas = np.zeros((side, side), "u1")
    kind = rng.random()
    if kind < 0.55:
        field = noise(rng, between(rng, 50, 250), side)
        field += between(rng, 0.005, 0.25) * noise(rng, between(rng, 6, 30), side)
        canvas[field > np.quantile(field[::8, ::8], rng.uniform(0.35, 0.75))] = 255
    elif kind < 0.75:
        for _ in range(rng.integers(1, 4)):
            corners = rng.uniform(0, side, 2) + rng.normal(0, side / 3, (5, 2))
            cv2.fillConvexPoly(canvas, cv2.convexHull(corners.astype("i4")), (255,), cv2.LINE_AA)
    elif kind < 0.92:
        for _ in range(rng.integers(1, 6)):
            width = int(between(rng, 8, 70))
            stroke(canvas, rng, rng.uniform(0, side, 2), rng.uniform(0, 7), between(rng, 40, 300), width, 255)
    return canvas


def fur(rng: Random, solid: Array) -> Array:
    """Strands that grow out of the outline. Most are finer than a cell, so they are drawn in faint coats."""
    clear = np.ones(solid.shape, "f4")
    soft = blurred(solid.astype("f4"), 5)
    across, down = cv2.Sobel(soft, -1, 1, 0), cv2.Sobel(soft, -1, 0, 1)
    roots = np.argwhere(cv2.morphologyEx(solid, cv2.MORPH_GRADIENT, np.ones((3, 3), "u1")) > 128)
    comb, mess, length = rng.uniform(-1.4, 1.4), between(rng, 0.1, 0.8), between(rng, 6, 60)
    count, opacity = int(len(roots) * between(rng, 0.008, 0.15)), between(rng, 0.25, 1)
    for _ in range(4):
        coat = np.zeros_like(solid)
        for row, column in rng.permutation(roots)[:count]:
            angle = np.arctan2(-down[row, column], -across[row, column]) + comb + rng.normal(0, mess)
            own, width = length * between(rng, 0.3, 1.8), 1 + int(rng.random() < 0.1)
            stroke(coat, rng, np.array([column, row], float), angle, own, width, rng.uniform(120, 255))
        clear *= 1 - coat * np.float32(opacity / 255)
    return np.asarray(255 * (1 - clear), "u1")


def silhouette(rng: Random, sigma: float) -> Silhouette:
    solid = body(rng)
    thin = np.zeros_like(solid)
    for _ in range(rng.integers(1, 9) if rng.random() < 0.3 or not solid.any() else 0):
        width = int(between(rng, 1, 7))
        stroke(thin, rng, rng.uniform(0, FINE * SIDE, 2), rng.uniform(0, 7), between(rng, 100, 400), width, 255)
    furry = rng.random() < 0.55
    hairy = reduced(np.maximum(solid, fur(rng, solid)) if furry else solid)
    # The photo's own lens may have left an outline a little soft.
    hairy = blurred(hairy, between(rng, 0.5, 1.5)) if rng.random() < 0.15 else hairy
    lines = reduced(thin)
    # A network sees a tuft as a whole, or not at all, and misses some thin things.
    outline = np.clip(
        (blurred(hairy, between(rng, 0.5, 2.5)) - rng.uniform(0.35, 0.65)) * between(rng, 1, 6) + 0.5, 0, 1
    )
    outline = (outline - outline.min()) / max(1e-3, np.ptp(outline)) * hairy.max()
    ridges = (blurred(lines, 0.6) * between(rng, 1, 4)).clip(0, 1) * (rng.random() < 0.9)
    wobble = between(rng, 0.08, 0.9)
    outline, ridges = shifted(rng, outline, wobble), shifted(rng, ridges, wobble / 2)
    seen = fattened(blurred(outline, sigma), rng.normal(0.1, 0.45))
    if rng.random() < 0.3:
        vague = fattened(blurred(outline, between(rng, 2 * sigma, 10)), rng.uniform(0, 1.2 if furry else 2.8))
        seen += (noise(rng, between(rng, 40, 120)) + rng.uniform(0, 1)).clip(0, 1) * (vague - seen)
    ridges = blurred(ridges, sigma)
    reach = 2 * int(1.5 * sigma + 1) + 1
    height = cv2.dilate(ridges, np.ones((reach, reach), "u1"))
    return Silhouette(np.maximum(hairy, lines), np.maximum(seen, ridges), np.maximum(hairy, lines * height))


def shifted(rng: Random, plane: Array, cells: float) -> Array:
    across, down = (axis + np.float32(cells) * noise(rng, between(rng, 10, 60)) for axis in (COLUMNS, ROWS))
    return cv2.remap(plane, across, down, cv2.INTER_LINEAR, None, cv2.BORDER_REFLECT)


def fattened(coverage: Array, log_odds: float) -> Array:
    """Moves a soft edge outwards."""
    gain = np.float32(np.exp(log_odds))
    return np.asarray(coverage * gain / (1 + (gain - 1) * coverage))


def surface(rng: Random, level: float) -> Array:
    """A slope with bulges, in shares of the map's range."""
    tilt = rng.normal(0, between(rng, 0.0001, 0.003), 2)
    plane = tilt[0] * (COLUMNS - SIDE / 2) + tilt[1] * (ROWS - SIDE / 2)
    return np.asarray(level + plane + between(rng, 0.001, 0.025) * noise(rng, between(rng, 15, 80)), "f4")


class Scenes:
    """Combines a stock of textures and silhouettes afresh for each scene."""

    SIGMAS = (0.45, 0.6, 0.8, 1.1, 1.4, 1.8, 2.4)

    def __init__(self, rng: Random, stock: int) -> None:
        self.rng = rng
        self.textures = [with_clutter(texture(rng)) for _ in range(stock)]
        self.silhouettes = [[silhouette(rng, sigma) for _ in range(stock // 4)] for sigma in self.SIGMAS]
        self.surfaces = [surface(rng, 0) for _ in range(stock)]

    def _paint(self) -> Array:
        """Red, green, blue and clutter."""
        rng = self.rng
        picture = np.rot90(self.textures[rng.integers(len(self.textures))], int(rng.integers(4)))
        return np.asarray(picture[..., [*rng.permutation(3), 3]] * np.float32(between(rng, 0.5, 1.2)))

    def _depth(self, level: float) -> Array:
        return np.asarray(self.surfaces[self.rng.integers(len(self.surfaces))] + np.float32(level))

    def draw(self) -> tuple[Array, Array]:
        """The photo's red, green and blue with the rough map, as four planes; and the repaired map with the clutter."""
        rng = self.rng
        stock = self.silhouettes[rng.integers(len(self.SIGMAS))]
        gamma = rng.choice([1, 2])
        background = self._paint()
        photo, clutter = background[..., :3] ** int(gamma), background[..., 3]
        rough = wanted = self._depth(0.1)
        # Where the photo shows nothing, an edge gets narrow and stays in its place.
        blank = rng.random() < 0.05
        for level in np.sort(rng.uniform(0.17, 1, rng.choice([1, 1, 1, 2, 2, 3]))):
            shape, turns = stock[rng.integers(len(stock))], int(rng.integers(4))
            alpha, seen, kept = (np.rot90(plane, turns) for plane in (shape.alpha, shape.seen, shape.wanted))
            kept = (8 * seen - 3.5).clip(0, 1) if blank else kept
            rim = 1 - blurred(np.ascontiguousarray(alpha), between(rng, 1, 6))
            paint = self._paint()
            clutter = clutter + (alpha > 0.9) * (paint[..., 3] - clutter)
            paint = paint[..., :3] * np.exp(rim * np.float32(rng.normal(0, 0.4)))[..., None]
            if rng.random() < 0.15:
                paint += np.float32(0.7) * (photo.mean((0, 1)) ** np.float32(1 / gamma) - paint.mean((0, 1)))
            photo = photo + alpha[..., None] * (paint.clip(0, 1) ** int(gamma) - photo)
            # A round thing curves away at its rim.
            depth = np.maximum(self._depth(level) - rim * np.float32(between(rng, 0.005, 0.2) * level), rough)
            rough, wanted = rough + seen * (depth - rough), wanted + kept * (depth - wanted)
        photo = blurred(photo.clip(0, 1) ** np.float32(1 / gamma), rng.uniform(0.2, 0.7))
        photo = np.full_like(photo, photo.mean((0, 1))) if blank else photo
        photo += rng.standard_normal(photo.shape, "f4") * np.float32(between(rng, 0.0005, 0.025))
        return np.concatenate([photo.clip(0, 1).transpose(2, 0, 1), rough[None]]), np.stack(
            [wanted, np.where(blank, np.float32(NEUTRAL_CLUTTER), clutter)]
        )
