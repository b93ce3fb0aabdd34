"""What bin/bench compares lensfx with. Python's build of OpenCV is faster than Java's.

peers.py blur IN OUT                      reads, blurs and writes a photo
peers.py copy IN OUT                      only reads and writes it
peers.py EFFECT RADIUS WIDTHxHEIGHT TYPE  prints the milliseconds of a filter on the chess picture, and its name
"""

import math
import os
import statistics
import sys
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import cv2
import numpy as np

Picture = Any
Filter = Callable[[], object]

SECONDS = 0.5
BLOOM_REACH = 10


def bloom(source: Picture, target: Picture) -> Filter:
    """The picture is within 0..1, so the screen needs no clamps."""
    weights = np.array([[0.0721, 0.7154, 0.2125]], np.float32)
    bright, glow = source.copy(), source.copy()

    def run() -> None:
        bright.fill(0)
        cv2.copyTo(source, (cv2.transform(source, weights) > 0.5).view(np.uint8), bright)
        cv2.GaussianBlur(bright, (2 * BLOOM_REACH + 1, 2 * BLOOM_REACH + 1), 50, glow)
        cv2.subtract(cv2.add(source, glow, target), cv2.multiply(source, glow, bright), target)

    return run


def peer(effect: str, radius: int, source: Picture) -> tuple[str, Filter]:
    """OpenCV's nearest equivalent, into a picture that is allocated already."""
    target, size = source.copy(), (2 * radius + 1, 2 * radius + 1)
    shape: Picture = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, size)
    if effect.startswith("hexagon"):
        turns = np.arange(6) * math.pi / 3
        corners = np.rint(radius * (1 + np.stack([np.sin(turns), np.cos(turns)], 1))).astype(np.int32)
        shape = cv2.fillConvexPoly(shape * 0, corners, [1])
    kernel = shape.astype(np.float32) / int(shape.sum())
    if effect in ("diffusion", "gaussian"):
        return "GaussianBlur", lambda: cv2.GaussianBlur(source, size, radius / 3, target)
    if effect.startswith(("lens", "hexagon")):
        return "filter2D", lambda: cv2.filter2D(source, -1, kernel, target)
    if effect == "box":
        return "blur", lambda: cv2.blur(source, size, target)
    if effect == "dilate":
        return "dilate", lambda: cv2.dilate(source, shape, target)
    return ("four steps", bloom(source, target)) if effect == "bloom" else ("copy", lambda: np.copyto(target, source))


def milliseconds(run: Filter) -> float:
    run()
    times: list[float] = []
    while len(times) < 3 or sum(times) < SECONDS:
        start = time.perf_counter()
        run()
        times.append(time.perf_counter() - start)
    return 1000 * statistics.mean(times)


def time_filter(effect: str, radius: int, size: str, kind: str) -> None:
    """Most filters start no threads on floats, so it also tries a strip for each core, and takes the faster way."""
    width, height = map(int, size.split("x"))
    chess: Picture = cv2.imread("testdata/chess.jpg")
    picture: Picture = cv2.resize(chess, (width, height), interpolation=cv2.INTER_AREA)
    picture = picture if kind == "bytes" else picture.astype(np.float32) / 255
    name, whole = peer(effect, radius, picture)
    threaded = milliseconds(whole)

    cv2.setNumThreads(1)
    cores, reach = min(height, os.cpu_count() or 1), BLOOM_REACH if effect == "bloom" else radius
    rows = [
        slice(max(0, height * core // cores - reach), height * (core + 1) // cores + reach) for core in range(cores)
    ]
    strips = [peer(effect, radius, picture[part].copy())[1] for part in rows]
    with ThreadPoolExecutor(cores) as pool:
        in_strips = milliseconds(lambda: list(pool.map(lambda strip: strip(), strips)))
    print(min(threaded, in_strips), name)


def main(task: str, *words: str) -> None:
    if task in ("blur", "copy") and len(words) == 2:
        photo: Picture = cv2.imread(words[0])
        if photo is None:
            sys.exit(f"OpenCV cannot read {words[0]}")
        cv2.imwrite(words[1], cv2.GaussianBlur(photo, (101, 101), 17) if task == "blur" else photo)
    else:
        time_filter(task, int(words[0]), words[1], words[2])


if __name__ == "__main__":
    main(*sys.argv[1:])
