#!/bin/bash
# Writes a man page for each program and command from its --help, so that the two cannot differ.
#   packaging/man_pages.sh BUILD VERSION OUTPUT_FOLDER
set -euo pipefail
build=$1 version=$2 output=$3
mkdir -p "$output"

page() {
    local name=$1 job=$2 see_also=$3
    shift 3
    "$@" --help | awk -v page="$name" -v job="$job" -v version="$version" -v see_also="$see_also" \
        -f "$(dirname "$0")/help_to_man.awk" > "$output/$name.1"
}

pages=""
while read -r command job; do
    page "braidfold-$command" "$job" "braidfold(1)" "$build/braidfold" "$command"
    pages+="braidfold-$command(1), "
done < <("$build/braidfold" --help | sed -n '/^Commands:/,/^$/s/^  //p')
page bp2bistruc "turn base-pair probabilities into a structure with pseudoknots" "braidfold(1)" \
    "$build/bp2bistruc"
page braidfold-gather "collect the homologues of one RNA, and fold them" "braidfold(1)" \
    "$build/braidfold-gather"
pages+="braidfold-gather(1), "
page braidfold "common structure, alignment and tree of homologous RNAs" "${pages}bp2bistruc(1)" \
    "$build/braidfold"
