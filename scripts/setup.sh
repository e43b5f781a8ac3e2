# Shared by the scripts here: goes to the project, and installs what is missing on Debian or Ubuntu.
# shellcheck shell=bash

project=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
rust_version=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' "$project/Cargo.toml")

# One folder outside the checkout, so that every checkout shares one build of Bevy.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-${XDG_CACHE_HOME:-$HOME/.cache}/loftwind/target}

say() {
    echo "loftwind: $*" >&2
}

is_debian() {
    command -v apt-get >/dev/null && command -v dpkg-query >/dev/null
}

install_packages() {
    is_debian || return 0
    local missing=() package sudo=()
    for package in "$@"; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    say "installing ${missing[*]}"
    [ "$(id -u)" = 0 ] || sudo=(sudo)
    "${sudo[@]}" apt-get update -qq >&2 || say "the package lists could not be updated; trying those that are there"
    if ! "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2; then
        say "that failed. As root, run: apt-get install ${missing[*]}"
        exit 1
    fi
}

has_new_rust() {
    local found
    found=$(rustc --version 2>/dev/null | cut -d' ' -f2) || return 1
    [ -n "$found" ] && [ "$(printf '%s\n' "$rust_version" "$found" | sort -V | head -n 1)" = "$rust_version" ]
}

install_rust() {
    has_new_rust || PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
    if has_new_rust || ! is_debian; then
        return 0
    fi
    if ! command -v rustup >/dev/null; then
        install_packages curl ca-certificates
        say "installing rustup"
        curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --no-modify-path --default-toolchain none >&2
    fi
    if ! rustup run "$rust_version" rustc --version >/dev/null 2>&1; then
        say "installing Rust $rust_version"
        rustup toolchain install "$rust_version" --profile minimal --component rustfmt,clippy >&2
    fi
    export RUSTUP_TOOLCHAIN=$rust_version
}

# The linker, the software Vulkan driver, and the libraries that a window loads.
install_for_running() {
    install_packages gcc libc6-dev mesa-vulkan-drivers libvulkan1 libxkbcommon-x11-0 libxcursor1 libxi6 libxrandr2 libx11-xcb1
    install_rust
    [ -d "$CARGO_TARGET_DIR/release" ] || say "the first build takes about 20 minutes on two cores"
}
