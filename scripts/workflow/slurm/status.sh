#!/bin/sh
# Tells Snakemake how a job stands; otherwise it would wait for ever for one that Slurm killed.
#   status.sh ID      or, as sbatch prints it for a job on another cluster, "ID;CLUSTER"
job=${1%%;*}
case "$1" in
*";"?*) set -- --jobs "$job" --clusters "${1#*;}" ;;
*) set -- --jobs "$job" ;;
esac

# squeue comes first, since it needs no accounting database.
if answer=$(squeue --noheader --states all "$@" --format %T 2>&1); then
    # With --clusters it prints a heading in spite of --noheader.
    state=$(echo "$answer" | grep -x '[A-Z_][A-Z_]*' | tail -n 1)
else
    case "$answer" in
    *"Invalid job id"*) state= ;;
    *) state=UNREACHABLE ;;
    esac
fi

case "$state" in
COMPLETED) echo success ;;
BOOT_FAIL | CANCELLED | DEADLINE | FAILED | NODE_FAIL | OUT_OF_MEMORY | TIMEOUT) echo failed ;;
"")
    # The job has ended, and squeue has forgotten it. If sacct cannot tell how it ended, "success"
    # leaves that to Snakemake, which starts a job again if its output is missing.
    state=$(sacct --noheader --parsable2 --allocations "$@" --format State 2> /dev/null | head -n 1)
    case "$state" in
    COMPLETED | "") echo success ;;
    *) echo failed ;;
    esac
    ;;
*) echo running ;;
esac
