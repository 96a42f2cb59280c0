#!/bin/sh
# One shard of a gap study, as a task of a job array:
#
#   sbatch --array=1-8 scripts/slurm-study.sbatch RESULTS INSTANCES... [flags of gap]
#   prizecut report RESULTS/*.jsonl
#
# Submit the same command again to finish what is left. PRIZECUT names the program, if it is not on the PATH.
#SBATCH --job-name=prizecut
#SBATCH --ntasks=1
#SBATCH --requeue
set -eu

results=${1:?give a folder for the results, and then the instances}
shift
mkdir -p -- "$results"
exec "${PRIZECUT:-prizecut}" gap --shard slurm --resume --threads "${SLURM_CPUS_PER_TASK:-1}" \
	--output "$results/shard-${SLURM_ARRAY_TASK_ID:?submit with --array, such as --array=1-8}.jsonl" "$@"
