# shellcheck shell=bash
# Starts Java for the lensfx command. The launchers of the checkout and of the packages share it. They set $java first.

options=("@${BASH_SOURCE[0]%/*}/jvm.options")
# Holds one folder for each copy of lensfx that does not keep its class archive beside its jar.
archive_cache=${XDG_CACHE_HOME:-${HOME:-}/.cache}/lensfx/classes

# Java takes file names in the locale's encoding, and in the C locale could open none that is not ASCII. It falls back
# on that locale if any that the variables name is not installed, which `locale` reports on lines of their own.
need_locale() {
    [[ $OSTYPE != darwin* && ${LC_ALL:-} != C.UTF-8 ]] || return 0
    if [[ ${LANG:-} == C.UTF-8 && -z ${!LC_*} ]]; then
        return 0
    fi
    case $(locale charmap 2>&1) in
    *$'\n'* | *' '* | ANSI_X3.4-1968 | *ASCII | '') export LC_ALL=C.UTF-8 ;;
    esac
}

# Under `ulimit -v`, Java would reserve nearly all of the address space for itself, and the libraries need most of it.
fit_address_space() {
    local kilobytes least=2000000
    kilobytes=$(ulimit -v)
    [[ $kilobytes != unlimited ]] || return 0
    if ((kilobytes < least)); then
        echo "lensfx: ulimit -v allows $kilobytes KB of address space, and lensfx needs $least or more" >&2
        exit 1
    fi
    local small=(-XX:CompressedClassSpaceSize=128m -XX:ReservedCodeCacheSize=64m)
    if ((kilobytes < 8000000)); then
        small+=(-XX:MaxRAM="$((kilobytes / 2))k")
        # In GB. PoCL aborts when an allocation fails, so it must not offer the machine's whole memory.
        export POCL_MEMORY_LIMIT=${POCL_MEMORY_LIMIT:-1}
    fi
    options+=("${small[@]}")
    # glibc would reserve 64 MB for each of Maven's threads.
    export MALLOC_ARENA_MAX=${MALLOC_ARENA_MAX:-2} MAVEN_OPTS="${small[*]} ${MAVEN_OPTS:-}"
}

# describe_files FILE...: a line for each, with its path, size and time. It replaces the subshell that it runs in.
describe_files() {
    if [[ $OSTYPE == darwin* ]]; then
        exec /usr/bin/stat -L -f '%z %m %N' "$@"
    fi
    exec stat -L -c '%s %Y %n' "$@"
}

# Whether a path is the same in a URL. Java 17 archives no classes from a jar whose path has a space, for example.
is_plain_path() {
    # Spelled out, since a range of letters depends on the locale.
    [[ $1 == /* && $1 != *[!ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789/._+@,~-]* ]]
}

# Deletes the cached archives of copies of lensfx that have been moved or removed.
prune_archive_cache() {
    local stamp origin
    for stamp in "$archive_cache"/*/classes.stamp; do
        if [[ -f $stamp ]] && read -r _ _ origin <"$stamp" && [[ ! -e $origin ]]; then
            rm -rf "${stamp%/*}"
        fi
    done
}

# dump_class_archive JAR CLASS-LIST ARCHIVE. A static archive, since a dynamic one leaves out picocli's old class files.
dump_class_archive() {
    rm -f "$3"
    # From Java 24 on, the archive can hold the classes already linked (JEP 483).
    if "${java:?}" "${options[@]}" -XX:+IgnoreUnrecognizedVMOptions -XX:+AOTClassLinking \
        -Xshare:dump -XX:SharedClassListFile="$2" -XX:SharedArchiveFile="$3.$$" -cp "$1"; then
        mv -f "$3.$$" "$3"
    else
        rm -f "$3.$$"
    fi
}

# use_class_archive CLASS-LIST [FOLDER]
# Java starts twice as fast from an archive of the classes that a typical run loads (class data sharing). An archive
# fits only one Java and one jar at one path, so it is made again, in a second or two, when one of those has changed.
# It is kept in FOLDER if that can be written, and otherwise in the user's cache. A failure only costs the speed.
# This may point $jar to a copy.
use_class_archive() {
    local list=$1 folder=${2:-} original=$jar wanted found='' name
    [[ -f $list ]] || return 0
    if [[ ! -w $folder ]] || ! is_plain_path "$jar"; then
        [[ $archive_cache == /* ]] || return 0
        name=$(cksum <<<"$jar")
        folder=$archive_cache/${name%% *}
        if ! is_plain_path "$jar" && is_plain_path "$folder"; then
            jar=$folder/lensfx.jar
        fi
    fi
    wanted=$(describe_files "$original" "$list" "$(command -v "$java")") || wanted=''
    if [[ -f $jar && -f $folder/classes.stamp ]]; then
        IFS='' read -r -d '' found <"$folder/classes.stamp" || true
    fi
    if [[ $found != "$wanted"$'\n' ]] && ! {
        prune_archive_cache
        mkdir -p "$folder" && [[ -w $folder ]] &&
            { [[ $jar == "$original" ]] || { cp "$original" "$jar.$$" && mv -f "$jar.$$" "$jar"; }; } &&
            dump_class_archive "$jar" "$list" "$folder/classes.jsa" &&
            echo "$wanted" >"$folder/classes.stamp"
    } >/dev/null 2>&1; then
        rm -f "$jar.$$" 2>/dev/null || true
        jar=$original
    elif [[ -f $folder/classes.jsa ]]; then
        options+=(-XX:SharedArchiveFile="$folder/classes.jsa")
    fi
}

# Replaces this shell with Java, which runs $jar with the given arguments.
exec_lensfx() {
    # lensfx has its own message for a file that cannot be decoded.
    export OPENCV_LOG_LEVEL=${OPENCV_LOG_LEVEL:-SILENT}
    # glibc then keeps the memory that OpenCV frees, so the kernel need not zero it again for the next picture.
    # With an arena for each thread it would keep a copy in each, and with only one the threads would wait.
    export MALLOC_ARENA_MAX=${MALLOC_ARENA_MAX:-2}
    export MALLOC_MMAP_THRESHOLD_=${MALLOC_MMAP_THRESHOLD_:-33554432}
    export MALLOC_TRIM_THRESHOLD_=${MALLOC_TRIM_THRESHOLD_:-134217728}
    # From glibc 2.35 on, large buffers get huge pages, which take far fewer faults to fill.
    export GLIBC_TUNABLES=${GLIBC_TUNABLES:-glibc.malloc.hugetlb=1}
    local own_options
    read -r -a own_options <<<"${LENSFX_JAVA_OPTS:-}"
    # With -jar, Java would read the jar's directory twice, and the first time before anything else can start.
    exec "$java" "${options[@]}" ${own_options[@]+"${own_options[@]}"} -cp "$jar" dev.lensfx.cli.Main "$@"
}
