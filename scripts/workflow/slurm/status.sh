#!/bin/sh
# Tells Snakemake how a job stands; otherwise it would wait for ever for one that Slurm killed.
# squeue needs no accounting database.
if ! state=$(squeue --noheader --states all --jobs "${1%%;*}" --format %T 2>&1); then
    case "$state" in
    *"Invalid job id"*) state=FORGOTTEN ;;
    *) state=UNREACHABLE ;;
    esac
fi
case "$state" in
COMPLETED) echo success ;;
BOOT_FAIL | CANCELLED | DEADLINE | FAILED | FORGOTTEN | NODE_FAIL | OUT_OF_MEMORY | TIMEOUT) echo failed ;;
*) echo running ;;
esac
