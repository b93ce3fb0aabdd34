"""Builds the packages that are named, or all that this system can build, into target/dist."""

import argparse
import os
import shutil
import sys

from package import archive, blender, deb, payload


def main() -> None:
    debian = ["deb"] if shutil.which("dpkg-deb") and sys.platform == "linux" else []
    possible = ["archive", *debian, "wheel", "blender"]
    parser = argparse.ArgumentParser(prog="bin/package", description=__doc__)
    parser.add_argument("kinds", nargs="*", metavar="|".join(possible))
    kinds = parser.parse_args().kinds or possible
    for kind in set(kinds) - set(possible):
        parser.error(f"cannot build '{kind}' here, only {', '.join(possible)}")

    # Every user must be able to read what is packed.
    os.umask(0o022)
    dist = payload.ROOT / "target/dist"
    payload.remove(dist)
    dist.mkdir(parents=True)
    built = payload.build(payload.WORK / "payload")
    if "archive" in kinds or "deb" in kinds:
        tree = archive.assemble(built)
        if "archive" in kinds:
            archive.pack(tree, dist)
        if "deb" in kinds:
            deb.pack(tree, dist)
    if "blender" in kinds:
        blender.pack(built, dist)
    if "wheel" in kinds:
        payload.run(
            sys.executable,
            *("-m", "build", "--wheel", "--outdir", dist, payload.ROOT),
            env={**os.environ, payload.PREBUILT_VARIABLE: str(built)},
        )
    for file in sorted(dist.iterdir()):
        print(f"{file.relative_to(payload.ROOT)}: {file.stat().st_size / 1e6:.0f} MB")


try:
    main()
except payload.BuildError as failure:
    sys.exit(f"lensfx: {failure}")
