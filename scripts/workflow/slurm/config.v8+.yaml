# Profile for Slurm, with Snakemake 8 or 9 and snakemake-executor-plugin-cluster-generic. They read
# this file in place of config.yaml. Your --partition or --account goes into submit.py.
executor: cluster-generic
cluster-generic-submit-cmd: submit.py
cluster-generic-status-cmd: status.sh
cluster-generic-cancel-cmd: cancel.sh
max-status-checks-per-second: 1
jobs: 100
keep-going: true
rerun-incomplete: true
latency-wait: 60
