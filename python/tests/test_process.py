"""How the JVM lives in a Python process. Each test has a process of its own."""

import subprocess
import sys
from pathlib import Path

from lensfx.__main__ import windows_command_line

_PRELUDE = """
import gc, os, signal, sys, threading
import numpy as np
import lensfx
photo = np.full((8, 8, 3), 7, np.uint8)
"""


def run(script: str, folder: Path, status: int = 0) -> list[str]:
    done = subprocess.run(
        [sys.executable, "-c", _PRELUDE + script], cwd=folder, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == status, done.stderr
    return done.stdout.splitlines()


def test_the_jvm_starts_at_the_first_call_which_any_threads_may_make(tmp_path: Path) -> None:
    script = """
import jpype
from concurrent.futures import ThreadPoolExecutor
print(jpype.isJVMStarted())
with ThreadPoolExecutor(4) as pool:
    print([int(result.max()) for result in pool.map(lambda k: lensfx.blur(photo * k, box=1), range(4))])
"""
    assert run(script, tmp_path) == ["False", "[0, 7, 14, 21]"]


def test_a_child_works_if_forked_before_the_first_call_and_fails_clearly_after_it(tmp_path: Path) -> None:
    script = """
def in_child():
    if os.fork() == 0:
        try:
            print(lensfx.blur(photo, box=1).max(), flush=True)
        except lensfx.LensFxError as failure:
            print(failure, flush=True)
        gc.collect()
        sys.exit(0)
    print(os.wait()[1], flush=True)
in_child()
lensfx.blur(photo, box=1)
in_child()
print(lensfx.blur(photo, box=1).max())
"""
    early, early_status, late, late_status, parent = run(script, tmp_path)
    assert (early, early_status, late_status, parent) == ("7", "0", "0", "7")
    assert "forked" in late
    assert "spawn" in late


def test_ctrl_c_stops_a_render_and_leaves_no_file_and_a_working_device(tmp_path: Path) -> None:
    script = """
signal.signal(signal.SIGINT, signal.default_int_handler)
def after_the_first_tile(share):
    if share > 0:
        print(share < 1)
        os.kill(os.getpid(), signal.SIGINT)
        threading.Event().wait(60)
try:
    lensfx.blur(np.zeros((2, 40_000, 3), np.uint8), box=1, output="out.png", progress=after_the_first_tile)
except KeyboardInterrupt:
    print("interrupted")
print(lensfx.blur(photo, box=1).max())
"""
    assert run(script, tmp_path) == ["True", "interrupted", "7"]
    assert list(tmp_path.iterdir()) == []


def test_the_hosts_signal_handlers_stay(tmp_path: Path) -> None:
    script = """
signal.signal(signal.SIGTERM, lambda *_: sys.exit(3))
lensfx.blur(photo, box=1)
os.kill(os.getpid(), signal.SIGTERM)
threading.Event().wait(60)
"""
    assert run(script, tmp_path, status=3) == []


def test_the_process_ends_while_a_daemon_thread_renders(tmp_path: Path) -> None:
    script = """
rendering = threading.Event()
def forever():
    while True:
        lensfx.blur(photo, box=1)
        rendering.set()
threading.Thread(target=forever, daemon=True).start()
print(rendering.wait())
"""
    assert run(script, tmp_path) == ["True"]


def test_a_conda_loader_without_drivers_is_pointed_to_the_systems(tmp_path: Path) -> None:
    (tmp_path / "conda-meta").mkdir()
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/libOpenCL.so.1").touch()
    script = """
os.environ.pop("OCL_ICD_VENDORS", None)
sys.base_prefix = os.getcwd()
lensfx.Video(1)
print(os.environ.get("OCL_ICD_VENDORS"))
"""
    assert run(script, tmp_path) == ["/etc/OpenCL/vendors"]
    (tmp_path / "etc/OpenCL/vendors").mkdir(parents=True)
    (tmp_path / "etc/OpenCL/vendors/own.icd").touch()
    assert run(script, tmp_path) == ["None"]


def test_a_pattern_reaches_java_on_windows_in_quotes() -> None:
    words = ["dof", r"in\*.jpg", "--depth=d?.png", "my maps/*.png", "-o", "out"]
    assert windows_command_line(words) == r'dof "in\*.jpg" "--depth=d?.png" "my maps/*.png" -o out'
