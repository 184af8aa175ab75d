#!/bin/sh
# Installs the Debian packages that a job needs, and does nothing if they are all there.
#   scripts/install-deps.sh [build | gather | test | develop]      each level includes the one before
set -eu

build="gcc make pkg-config libc6-dev libgsl-dev liblapacke-dev libopenblas-serial-dev
       libxml2-dev libjansson-dev zlib1g-dev kalign"
gather="python3 hmmer infernal"
test="libcmocka-dev libpll-dev python3-pytest python3-pytest-xdist python3-biopython python3-lxml
      python3-matplotlib python3-networkx python3-numpy python3-scipy python3-selenium python3-yaml
      python3-pip python3-setuptools python3-wheel
      chromium chromium-driver poppler-utils mafft r-cran-ape r-cran-phangorn r-cran-posterior
      fonts-liberation locales man-db snakemake time varna default-jdk-headless beast-mcmc"
develop="clang clang-format clang-tidy libclang-rt-dev libomp-dev flake8 mypy shellcheck gcovr
         dpkg-dev git"

case "${1:-build}" in
build) wanted="$build" ;;
gather) wanted="$build $gather" ;;
test) wanted="$build $gather $test" ;;
develop) wanted="$build $gather $test $develop" ;;
*) echo "usage: $0 [build | gather | test | develop]" >&2 && exit 2 ;;
esac

set --
for package in $wanted; do
    dpkg-query --show --showformat '${db:Status-Status}\n' "$package" 2>/dev/null |
        grep -qx installed || set -- "$@" "$package"
done
[ $# -gt 0 ] || exit 0

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}
# One unreachable source fails the update, though the others may have all that we need.
as_root apt-get update -qq || true
as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
