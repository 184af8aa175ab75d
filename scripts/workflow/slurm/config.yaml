# Profile for Slurm, with Snakemake 7. Add your --partition or --account to the sbatch line.
cluster: >-
  sbatch --parsable --job-name braidfold-{rule} --cpus-per-task {threads}
  --mem {resources.mem_mb} --time {resources.runtime} --output .snakemake/slurm-%j.log
cluster-status: status.sh
cluster-cancel: scancel
max-status-checks-per-second: 1
jobs: 100
keep-going: true
rerun-incomplete: true
latency-wait: 60
