# Profile for Slurm, with Snakemake 7. Your --partition or --account goes into submit.py.
cluster: submit.py
cluster-status: status.sh
cluster-cancel: cancel.sh
max-status-checks-per-second: 1
jobs: 100
keep-going: true
rerun-incomplete: true
latency-wait: 60
