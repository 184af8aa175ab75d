#!/bin/bash
# Runs the `sh` blocks of a Markdown page in the current folder, stopping at the first that fails.
set -euo pipefail

blocks=0
while IFS= read -r -d '' block; do
    bash -euxo pipefail -c "$block" < /dev/null
    blocks=$((blocks + 1))
done < <(awk '/^```/ { if (inside) printf "%c", 0; inside = $0 == "```sh"; next } inside' "$1")
[ "$blocks" -gt 0 ]
