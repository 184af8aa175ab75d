# Profile for Slurm, with Snakemake 8 or 9 and snakemake-executor-plugin-cluster-generic. They read
# this file in place of config.yaml. Add your --partition or --account to the sbatch line.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  sbatch --parsable --job-name braidfold-{rule} --cpus-per-task {threads}
  --mem {resources.mem_mb} --time {resources.runtime} --output .snakemake/slurm-%j.log
cluster-generic-status-cmd: status.sh
cluster-generic-cancel-cmd: scancel
max-status-checks-per-second: 1
jobs: 100
keep-going: true
rerun-incomplete: true
latency-wait: 60
