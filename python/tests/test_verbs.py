"""The functions, against the lensfx command on files with the same values."""

import inspect
import re
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.typing import NDArray
from PIL import Image

import lensfx

TESTDATA = Path(__file__).parents[2] / "testdata"
PHOTO = np.random.default_rng(1).integers(0, 256, (40, 60, 3), np.uint8)
ROWS, COLUMNS = np.mgrid[:40, :60]
MILLIMETRES = (5000 - 100 * ROWS).astype(np.uint16)
DISC = np.hypot(COLUMNS - 30, ROWS - 20) < 12


def command(*words: str | Path) -> str:
    return subprocess.run([sys.executable, "-m", "lensfx", *words], check=True, capture_output=True, text=True).stdout


def saved(array: NDArray[Any], file: Path) -> Path:
    if file.suffix == ".npy":
        np.save(file, array)
    else:
        Image.fromarray(array).save(file)
    return file


def test_arrays_give_the_picture_that_the_command_gives(tmp_path: Path) -> None:
    photo, depth = saved(PHOTO, tmp_path / "a.png"), saved(MILLIMETRES, tmp_path / "z.png")
    options = ["--radius", "4", "--blades", "6", "--focus-at", "50%,10"]
    command("dof", photo, "--depth", depth, *options, "-o", tmp_path / "out.png")
    expected = np.asarray(Image.open(tmp_path / "out.png"))

    assert np.abs(expected.astype(int) - PHOTO).mean() > 10
    for picture in (PHOTO, photo, str(photo)):
        for distances in (MILLIMETRES, depth, Image.open(depth)):
            result = lensfx.dof(picture, depth=distances, radius=4, blades=6, focus_at=("50%", 10))
            np.testing.assert_array_equal(result, expected, strict=True)


@pytest.mark.parametrize("dtype", ["uint8", "uint16", "float32"])
@pytest.mark.parametrize("shape", [(9, 7), (9, 7, 1), (9, 7, 3), (9, 7, 4)])
def test_an_array_comes_back_with_its_shape_and_type(dtype: str, shape: tuple[int, ...]) -> None:
    level = {"uint8": 200, "uint16": 51234, "float32": 0.75}[dtype]
    flat = np.full(shape, level, dtype)
    np.testing.assert_allclose(lensfx.blur(flat, box=1), flat, rtol=1e-5, strict=True)


@pytest.mark.parametrize(("mode", "expected"), [("RGB", "RGB"), ("RGBA", "RGBA"), ("L", "L"), ("P", "RGB")])
def test_a_pillow_image_comes_back_as_one(mode: str, expected: str) -> None:
    image = Image.fromarray(PHOTO).convert(mode)
    image.info["dpi"] = (300, 300)
    result = lensfx.blur(image, box=1)
    assert result.mode == expected
    assert ("dpi" in result.info) == (mode == expected)
    np.testing.assert_array_equal(np.asarray(result), lensfx.blur(np.asarray(image.convert(expected)), box=1))


def test_views_and_foreign_byte_orders_are_read_by_value() -> None:
    wide = PHOTO.astype(np.uint16) * 251
    for view in (
        wide[::-1, ::2, ::-1],
        wide.transpose(1, 0, 2),
        wide.astype(">u2"),
        np.broadcast_to(wide[0], (5, 60, 3)),
    ):
        copy = np.array(view.tolist(), np.uint16)
        np.testing.assert_array_equal(lensfx.blur(view, box=1), lensfx.blur(copy, box=1), strict=True)


@pytest.mark.parametrize(
    ("keyword", "values", "name"),
    [
        ("depth", MILLIMETRES / 1000, "m.npy"),
        ("depth", np.where(ROWS < 4, np.inf, MILLIMETRES / 1000).astype(np.float32), "m.npy"),
        ("depth", MILLIMETRES.astype(np.int32), "m.npy"),
        ("depth", (6 * ROWS[::2, ::2]).astype(np.uint8), "m.png"),
        ("mask", DISC, "m.png"),
        ("mask", ROWS / 39, "m.npy"),
        ("matte", DISC.astype(np.uint8) * 255, "m.png"),
        ("focus_mask", (6 * ROWS).astype(np.uint8), "m.png"),
    ],
)
def test_a_map_is_read_as_its_file_is(keyword: str, values: NDArray[Any], name: str, tmp_path: Path) -> None:
    options: dict[str, Any] = {"radius": 4, "depth": MILLIMETRES if keyword == "focus_mask" else None}
    options[keyword] = saved(values, tmp_path / name)
    expected = np.asarray(lensfx.coc(PHOTO, **options))
    assert np.ptp(expected) > 1
    options[keyword] = values
    np.testing.assert_array_equal(lensfx.coc(PHOTO, **options), expected)


def test_without_a_map_the_depth_is_estimated() -> None:
    # This network gives the red channel as the nearness.
    photo = np.zeros((40, 60, 3), np.uint8)
    photo[:, :, 0] = 6 * ROWS
    radii = lensfx.coc(photo, depth_model=TESTDATA / "formats/red-channel.onnx", focus_at=(30, 39), radius=4)
    assert abs(radii[39, 30]) < 0.3
    assert radii[0, 30] > 3.5


def test_output_writes_a_file_but_never_over_an_input(tmp_path: Path) -> None:
    photo, output = saved(PHOTO, tmp_path / "été.png"), tmp_path / "out.png"
    expected = lensfx.dof(PHOTO, depth=MILLIMETRES)
    for picture, depth in ((photo, saved(MILLIMETRES, tmp_path / "z.png")), (photo, MILLIMETRES), (PHOTO, MILLIMETRES)):
        assert lensfx.dof(picture, depth=depth, output=output) == output
        np.testing.assert_array_equal(np.asarray(Image.open(output)), expected)
        output.unlink()
    with pytest.raises(ValueError, match="would replace an input"):
        lensfx.dof(photo, depth=MILLIMETRES, output=photo)


def test_every_verb_is_a_function_and_every_option_a_documented_keyword() -> None:
    verbs = set(re.findall(r"^  ([a-z-]+)  ", command("--help"), re.MULTILINE)) - {
        "studio",
        "devices",
        "lenses",
        "completion",
    }
    assert "dof" in verbs
    for verb in verbs:
        function = getattr(lensfx, verb.replace("-", "_"))
        options = re.findall(r"^ +(?:-\w, )?--([a-z-]+)", command(verb, "--help").split("Running:")[0], re.MULTILINE)
        keywords = {option.replace("-", "_") for option in options} - {"format"}
        assert "bits" in keywords
        assert keywords <= set(inspect.signature(function).parameters)
        assert all(f" {keyword}: " in function.__doc__ for keyword in keywords)


def test_pairs_and_flags_are_python_values() -> None:
    expected = lensfx.coc(PHOTO, band="0,5,100%,20")
    np.testing.assert_array_equal(lensfx.coc(PHOTO, band=(0, 5, "100%", 20), strip=False), expected)
    np.testing.assert_array_equal(lensfx.coc(PHOTO, band=[(0, 5), ("100%", 20.0)]), expected)
    np.testing.assert_array_equal(lensfx.coc(PHOTO, mask=DISC, invert_mask=True), lensfx.coc(PHOTO, mask=~DISC))


def test_a_video_pulls_the_focus_over_its_frames() -> None:
    video = lensfx.Video(frames=2)
    first, last = (lensfx.coc(PHOTO, depth=MILLIMETRES, focus=(1.5, 4.5), radius=4, video=video) for _ in range(2))
    assert first[5, 30] > 2
    assert abs(last[5, 30]) < 0.1


def test_a_dict_gives_keys() -> None:
    video = lensfx.Video(frames=3, fps=2)
    keys = {"0s": "1.5m", "0.5s": "4.5m"}
    radii = [lensfx.coc(PHOTO, depth=MILLIMETRES, focus=keys, radius={0: 4, 2: 8}, video=video) for _ in range(3)]
    assert radii[0][5, 30] > 2
    assert abs(radii[1][5, 30]) < 0.1
    assert radii[2].min() == pytest.approx(radii[1].min() * 8 / 6)
    with pytest.raises(ValueError, match=r"^focus has keys, which need several frames"):
        lensfx.coc(PHOTO, depth=MILLIMETRES, focus={0: 1, 5: 2})


def test_a_video_obeys_a_changed_focus() -> None:
    video = lensfx.Video(frames=2)
    first, last = (lensfx.coc(PHOTO, depth=MILLIMETRES, focus=focus, radius=4, video=video) for focus in (1.5, 4.5))
    assert first[5, 30] > 2
    assert abs(last[5, 30]) < 0.1


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"blades": 2}, ValueError, "^blades must be 0 for a disc, or"),
        ({"radius": float("nan")}, ValueError, "^radius needs a number"),
        ({"radius": True}, ValueError, "^radius cannot be True"),
        ({"strip": "no"}, ValueError, "^strip must be True or False"),
        ({"kernels": "fast"}, ValueError, "^kernels must be one of"),
        ({"focus_at": (1, 2), "focus": 2}, ValueError, "^give either focus_at or focus, not both$"),
        ({"mask": DISC}, ValueError, "^give either depth or mask, not both$"),
        ({"photo": PHOTO / 255}, ValueError, "^photo must be of uint8, uint16 or float32, not float64$"),
        ({"photo": PHOTO.transpose(2, 0, 1)}, ValueError, r"^photo must have the shape .* not \(3, 40, 60\)$"),
        ({"photo": PHOTO[:0]}, ValueError, "^photo must have the shape"),
        ({"photo": [[1]]}, TypeError, "^photo must be a NumPy array"),
        ({"blade": 6}, TypeError, "unexpected keyword argument 'blade'"),
        ({"photo": "Option.DEPTH.png"}, lensfx.LensFxError, r"Option\.DEPTH\.png: no such file"),
        ({"device": "no such device"}, lensfx.LensFxError, "no OpenCL device matches"),
    ],
)
def test_a_mistake_is_named_in_pythons_words(options: dict[str, Any], error: type[Exception], words: str) -> None:
    with pytest.raises(error, match=words):
        lensfx.dof(**{"photo": PHOTO, "depth": MILLIMETRES} | options)


def test_a_warning_points_at_the_callers_line() -> None:
    with pytest.warns(lensfx.LensFxWarning, match="see mask_channel and invert_mask") as caught:
        lensfx.coc(PHOTO, mask=np.zeros((40, 60), np.uint8))
    assert caught[0].filename == __file__


def test_progress_rises_to_one_and_its_exception_stops_the_call() -> None:
    shares: list[float] = []
    # Wider than any tile.
    strip = np.resize(PHOTO, (2, 40_000, 3))
    expected = lensfx.blur(strip, box=1, progress=shares.append)
    assert len(shares) > 3
    assert shares == sorted(shares)
    assert shares[-1] == 1
    with pytest.raises(ZeroDivisionError):
        lensfx.blur(strip, box=1, progress=lambda share: 1 / share)
    np.testing.assert_array_equal(lensfx.blur(strip, box=1), expected)


def test_a_pillow_image_is_read_like_its_file(tmp_path: Path) -> None:
    exif = Image.Exif()
    exif[0x112] = 6
    exif[0x10F] = "Maker"
    exif[50000] = np.random.default_rng(1).bytes(3000)
    Image.fromarray(PHOTO).save(tmp_path / "a.png", exif=exif)
    with Image.open(tmp_path / "a.png") as photo:
        with pytest.warns(lensfx.LensFxWarning, match="EXIF tag 50000"):
            result = lensfx.blur(photo, box=1)
        assert "exif" not in lensfx.blur(photo, box=1, strip=True).info
    np.testing.assert_array_equal(np.asarray(result), lensfx.blur(tmp_path / "a.png", box=1))
    assert dict(result.getexif()) == {0x112: 1, 0x10F: "Maker"}


def test_a_file_from_arrays_gets_the_commands_warnings(tmp_path: Path) -> None:
    with pytest.warns(lensfx.LensFxWarning, match="turns black"):
        lensfx.blur(np.full((8, 8, 4), 128, np.uint8), box=1, output=tmp_path / "a.jpg")
