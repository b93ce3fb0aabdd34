# shellcheck shell=bash
# What the scripts in bin/ share: finding what they need, and installing it with the system's package manager.

root=$(CDPATH='' cd -P "${BASH_SOURCE[0]%/*}/.." && pwd)
java=${JAVA_HOME:+$JAVA_HOME/bin/}java

have() {
    command -v "$1" >/dev/null 2>&1
}

# install WHAT APT-PACKAGES DNF-PACKAGES PACMAN-PACKAGES BREW-PACKAGES
# Goes ahead as root, asks on a terminal, and otherwise prints the command and exits.
install() {
    local what=$1 sudo='' command answer
    [[ $(id -u) == 0 ]] || sudo='sudo '
    if have apt-get; then
        command="${sudo}apt-get update && ${sudo}apt-get install -y $2"
    elif have dnf; then
        command="${sudo}dnf install -y $3"
    elif have pacman; then
        command="${sudo}pacman -S --needed --noconfirm $4"
    elif have brew; then
        command="brew install $5"
    else
        echo "lensfx: $what is missing. Install it, then run this again." >&2
        exit 1
    fi
    if [[ -n $sudo ]]; then
        answer=n
        if [[ -t 0 && -t 2 ]]; then
            read -r -p "lensfx: $what is missing. Run '$command'? [Y/n] " answer || answer=n
        fi
        if [[ $answer != '' && $answer != [Yy]* ]]; then
            printf 'lensfx: %s is missing. Install it with:\n    %s\n' "$what" "$command" >&2
            exit 1
        fi
    fi
    echo "lensfx: installing $what" >&2
    if ! DEBIAN_FRONTEND=noninteractive bash -c "$command" >&2; then
        echo "lensfx: could not install $what with: $command" >&2
        exit 1
    fi
}

install_jdk() {
    install "a JDK (17 or newer)" default-jdk-headless java-latest-openjdk-devel jdk-openjdk openjdk
}

need_java() {
    have "$java" || install_jdk
}

jdk_is_recent() {
    [[ $("${java}c" -version 2>&1) =~ javac\ ([0-9]+) ]] && ((BASH_REMATCH[1] >= 17))
}

need_build_tools() {
    if ! jdk_is_recent; then
        [[ -n ${JAVA_HOME:-} ]] || install_jdk
        if ! jdk_is_recent; then
            echo "lensfx: ${java}c is not from a JDK 17 or newer. Set JAVA_HOME to one." >&2
            exit 1
        fi
    fi
    have mvn || install Maven maven maven maven maven
}

# macOS has its own OpenCL, and whoever sets the loader's variables has chosen theirs.
need_opencl() {
    [[ $OSTYPE == linux* && -z ${OCL_ICD_VENDORS:-}${OCL_ICD_FILENAMES:-} ]] || return 0
    local driver
    for driver in /etc/OpenCL/vendors/*.icd; do
        # Mesa alone has no device on a machine without a GPU.
        if [[ -e $driver && ($driver != */mesa.icd && $driver != */rusticl.icd || -d /dev/dri || -n ${RUSTICL_ENABLE:-}) ]]; then
            has_library "$driver" && return 0
        fi
    done
    # NVIDIA's container toolkit may mount the driver without its .icd file. lensfx then prints the line that adds one.
    has_library <(echo libnvidia-opencl.so.1) && return 0
    install "an OpenCL runtime" "pocl-opencl-icd ocl-icd-libopencl1" "pocl ocl-icd" "pocl ocl-icd" pocl
}

# A package that was removed but not purged leaves its .icd file behind.
has_library() {
    local name folder
    read -r name <"$1" || [[ -n $name ]] || return 1
    for folder in '' /usr/lib/*-linux-*/ /usr/lib64/ /usr/lib/ /usr/local/lib/; do
        [[ -e $folder$name ]] && return 0
    done
    [[ $(PATH=$PATH:/sbin ldconfig -p 2>/dev/null) == *"$name"* ]]
}

# print_if_stale FILE FOLDER...: prints a line if the file is missing, or older than the pom, a kernel or anything in the
# folders. It replaces the subshell that it runs in.
print_if_stale() {
    [[ -f $1 ]] || exec echo "$1"
    exec find "$root/pom.xml" "$root/kernels" "${@:2}" -newer "$1" -print -quit
}

is_stale() {
    [[ -n $(print_if_stale "$@") ]]
}

# Prints Maven's output only if it fails.
maven() {
    local log
    if ! log=$(cd "$root" && mvn --batch-mode --quiet "$@" 2>&1); then
        printf '%s\nlensfx: the build failed\n' "$log" >&2
        exit 1
    fi
}

# Runs a command while no other script of this checkout builds.
one_at_a_time() {
    mkdir -p "$root/target"
    (
        ! have flock || flock 9
        "$@"
    ) 9>"$root/target/.lock"
}

# Sets $python_tools to the programs of a private Python environment, which has what builds and checks the packages.
need_python_tools() {
    local environment=$root/target/python-tools requirements=$root/package/requirements.txt python=python3 programs=bin
    [[ $OSTYPE != msys* && $OSTYPE != cygwin* ]] || python=python programs=Scripts
    python_tools=$environment/$programs
    if ! cmp -s "$requirements" "$environment/installed.txt" || [[ $(<"$environment/home.txt") != "$root" ]]; then
        "$python" -c 'import ensurepip' 2>/dev/null || install Python "python3 python3-venv" python3 python python
        echo "lensfx: installing the packaging tools into $environment" >&2
        "$python" -m venv --clear "$environment"
        "$python_tools/python" -m pip install --quiet --disable-pip-version-check --requirement "$requirements"
        # An environment does not survive a move.
        echo "$root" >"$environment/home.txt"
        cp "$requirements" "$environment/installed.txt"
    fi
}

# list_classes JAVA JAR FOLDER [JAVA-OPTION...]
# Writes FOLDER/classes.list for the class archive, with the classes for a JPEG with a depth map,
# for a phone's portrait, and for a HEIC whose depth is estimated. The list serves best on the Java that made it.
list_classes() {
    local data=$root/testdata folder=$3
    local run=("${@:4}" -cp "$2" dev.lensfx.cli.Main dof -o "$folder/warm-up.jpg")
    {
        "$1" -XX:DumpLoadedClassList="$folder/jpeg.loaded" "${run[@]}" "$data/chess.jpg" --depth "$data/chess-depth.png" \
            --highlights auto --radius 32
        "$1" -XX:DumpLoadedClassList="$folder/portrait.loaded" "${run[@]}" "$data/formats/portrait.jpg"
        "$1" -XX:DumpLoadedClassList="$folder/heic.loaded" "${run[@]}" "$data/formats/gradient.heic" \
            --depth-model "$data/formats/red-channel.onnx"
    } >/dev/null 2>&1 || true
    # Newer Javas number each list's classes, and the numbers of two lists would clash.
    awk '!/ source: / { sub(/ id: [0-9]+$/, ""); if (!seen[$0]++) print }' "$folder"/*.loaded >"$folder/classes.list" ||
        rm -f "$folder/classes.list"
    rm -f "$folder"/*.loaded
}
