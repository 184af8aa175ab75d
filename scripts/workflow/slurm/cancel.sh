#!/bin/sh
# Cancels jobs that are named as sbatch prints them: "ID", or "ID;CLUSTER", which scancel refuses.
# They are all on one cluster, and go in one call, since Snakemake waits for only two seconds.
ids=$(printf '%s\n' "$@" | cut -d ';' -f 1)
case "$1" in
*";"?*) set -- --clusters "${1#*;}" ;;
*) set -- ;;
esac
echo "$ids" | xargs scancel "$@"
