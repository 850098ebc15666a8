# shellcheck shell=bash disable=SC2034
# The Debian 12 packages behind each script. Each list adds to those above it.

# scripts/run
program_packages=(
    avr-libc
    binutils-avr
    cmake
    g++
    gcc-avr
    libcli11-dev
    libelf-dev
    libfmt-dev
    libpugixml-dev
    libserialport-dev
    libsimavr-dev
    libsndfile1-dev
    libspdlog-dev
    libsqlite3-dev
    libsqlitecpp-dev
    libusb-1.0-0-dev
    libyaml-cpp-dev
    libzip-dev
    nettle-dev
    ninja-build
    nlohmann-json3-dev
    pkgconf
    zlib1g-dev
)

# scripts/build
tool_packages=(
    libglib2.0-dev
    libumockdev-dev
    umockdev
)

# scripts/test
test_packages=(
    avrdude
    chromium
    doctest-dev
    groff-base
    gtkwave
    librapidcheck-dev
    ngspice
    sigrok-cli
    xz-utils
)

# scripts/lint
lint_packages=(
    clang-format
    clang-tidy
    shellcheck
)

# scripts/package, besides the packages of scripts/run
deb_packages=(
    dpkg-dev
    file
    git
)

# scripts/fuzz, besides the packages of scripts/run
fuzz_packages=(
    clang
    libclang-rt-dev
)

# scripts/compare-mame, besides the packages of scripts/run
mame_packages=(
    mame
)

# scripts/bench
bench_packages=(
    time
)
