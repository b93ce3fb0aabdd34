# shellcheck shell=bash
# What the checks of the packages share: a folder outside the checkout, a PATH without Java, and the picture to expect.

# shellcheck source=bin/setup.sh
source "${BASH_SOURCE[0]%/*}/../bin/setup.sh"

fail() {
    echo "lensfx: $1" >&2
    exit 1
}

# built PATTERN: the one package in target/dist that matches.
built() {
    compgen -G "$root/target/dist/$1" || fail "target/dist has no $1; run bin/package first"
}

outside=$(mktemp -d)
trap 'chmod -R u+w "$outside"; rm -rf "$outside"' EXIT
cd "$outside" || exit 1
cp "$root"/testdata/{chess.jpg,chess-depth.png,formats/{gradient.heic,red-channel.onnx,cmyk.jpg}} .

# PoCL needs the system's linker, so the PATH cannot be empty.
mkdir programs
ln -s /usr/bin/* programs/
rm -f programs/{java*,mvn*,lensfx}

without_java() {
    env -u JAVA_HOME PATH="$outside/programs" "$@"
}

# render_all PREFIX COMMAND...: with a depth map, with an estimate, and through Java's own JPEG decoder.
render_all() {
    local prefix=$1
    shift
    "$@" dof chess.jpg --depth chess-depth.png --highlights auto --quiet -o "$prefix-map.jpg"
    "$@" dof gradient.heic --depth-model red-channel.onnx --quiet -o "$prefix-estimate.png"
    "$@" blur cmyk.jpg --sigma 1 --quiet -o "$prefix-cmyk.png"
}

# expect_checkouts_pictures PROGRAM
expect_checkouts_pictures() {
    local name
    [[ -e checkout-map.jpg ]] || render_all checkout "$root/bin/lensfx"
    rm -f installed-*
    render_all installed without_java "$1"
    for name in map.jpg estimate.png cmyk.png; do
        cmp "checkout-$name" "installed-$name" || fail "$1 does not make the checkout's picture"
    done
}

# expect_class_archive PROGRAM
expect_class_archive() {
    without_java LENSFX_JAVA_OPTS=-Xlog:class+load:file=loaded.log "$1" --version >/dev/null
    grep -q 'dev.lensfx.cli.Main source: shared objects file' loaded.log || fail "$1 does not use a class archive"
}
