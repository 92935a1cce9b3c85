#!/bin/sh
# Usage: tests/platforms.sh [check] [run]. With neither, it does both.
#
# check: `cargo check` of every crate for macOS and FreeBSD. The features that compile C (foreign, postgresql and sqlite)
#        are left out, since they need a C compiler for each system.
# run:   builds an optimised np for AArch64 Linux, with no optional feature, and runs the cases of the language and the
#        long loops on a small stack under qemu.
#
# Both need Rust's standard library for each target (`rustup target add`), or else its source, which is then built
# (`rustup component add rust-src`). `run` needs Linux, and Debian's gcc-aarch64-linux-gnu, libc6-dev-arm64-cross and
# qemu-user, or their like with AARCH64_ROOT naming the folder of the C library.
set -eu
cd "$(dirname "$0")/.."

CARGO=${CARGO:-cargo}
CHECKED='aarch64-apple-darwin x86_64-unknown-freebsd'
EMULATED=aarch64-unknown-linux-gnu
TOPICS='aggregates arith atts control coroutining database dcg doloops errors freeze modules mutables negation syntax
    terms when write'
folder=${CARGO_TARGET_DIR:-$PWD/target}/platforms

refuse() {
    echo "$0: $1" >&2
    exit 2
}

# cross TARGET COMMAND ARGUMENT...
cross() {
    target=$1
    shift
    set -- "$@" --locked --no-default-features --target "$target" --target-dir "$folder"
    libraries=$(rustc --print sysroot)/lib/rustlib
    if [ -d "$libraries/$target" ]; then
        $CARGO "$@"
    elif [ -d "$libraries/src" ]; then
        RUSTC_BOOTSTRAP=1 $CARGO "$@" -Zbuild-std=std,panic_abort
    else
        refuse "needs \`rustup target add $target\` or \`rustup component add rust-src\`"
    fi
}

check() {
    for system in $CHECKED; do
        cross "$system" check --workspace --features native
    done
}

run() {
    for tool in aarch64-linux-gnu-gcc qemu-aarch64; do
        command -v "$tool" >/dev/null || refuse "needs $tool: the head of this script names the packages"
    done
    export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
    # Level 2 is the lowest at which handlers end in jumps.
    cross $EMULATED build --release --config profile.release.opt-level=2 --bin np

    # qemu gives its program 8 MB of stack under any smaller limit, unless it is told the size.
    mkdir -p "$folder/emulated"
    cat >"$folder/emulated/np" <<'END'
#!/bin/sh
stack=$(ulimit -s)
[ "$stack" != unlimited ] || stack=8192
exec qemu-aarch64 -L "${AARCH64_ROOT:-/usr/aarch64-linux-gnu}" -s "${stack}k" -0 "$0" \
    "$(dirname "$0")/../aarch64-unknown-linux-gnu/release/np" "$@"
END
    chmod +x "$folder/emulated/np"
    TRILOGUE_TEST_BINARIES=$(cd "$folder/emulated" && pwd)
    export TRILOGUE_TEST_BINARIES

    status=0
    $CARGO test --workspace --locked --test np dispatch:: || status=1
    for topic in $TOPICS; do
        $CARGO test --quiet --workspace --locked --test conformance -- "::$topic::" || status=1
    done
    return $status
}

[ $# -gt 0 ] || set -- check run
for step; do
    case $step in
        check | run) $step ;;
        *) refuse "$step is neither check nor run" ;;
    esac
done
