#!/bin/bash
# Installs into a scratch folder and uses that copy as the manual says; then the same for the .deb.
set -euo pipefail
source=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'echo "$0:$LINENO: failed: $BASH_COMMAND" >&2' ERR
prefix=$work/prefix

# A page's commands start in an empty folder, with a copy of the installed examples.
follow() (
    cd "$(mktemp -d -p "$work")"
    cp -r "$prefix/share/doc/braidfold/examples" .
    PATH=$prefix/bin:$PATH PKG_CONFIG_PATH=$prefix/lib/pkgconfig LD_LIBRARY_PATH=$prefix/lib \
        "$source/.ci/run_page.sh" "$source/$1"
)

make install PREFIX="$prefix"
follow docs/tutorial.md
follow docs/library.md

# The library exports just what its header declares.
diff <(grep -o '\bbf_[a-z_]*(' include/braidfold.h | tr -d '(' | sort -u) \
    <(nm -D --defined-only "$prefix/lib/libbraidfold.so" | awk '$2 != "A" { print $3 }' |
        cut -d @ -f 1 | sort)
for page in "$prefix"/share/man/man1/*; do
    test -z "$(man --warnings --local-file "$page" 2>&1 > /dev/null)"
done

make uninstall PREFIX="$prefix"
test -z "$(find "$prefix" -not -type d)"

make deb
dpkg-deb --extract build/braidfold_*.deb "$work/deb"
cd "$work/deb"
usr/bin/braidfold sample usr/share/doc/braidfold/examples/trna.fa -o result --samples 20 --quiet
test -s result/report.html
