#!/bin/bash
#SBATCH --job-name=shapcast-sweep
#SBATCH --array=1-16
#SBATCH --cpus-per-task=2
#SBATCH --requeue
#
# One sweep as a Slurm job array: task K of N makes shard K/N.
#
#   sbatch [--array=1-N] scripts/sweep.sbatch FOLDER [FLAGS OF shapcast verify]
#   shapcast merge FOLDER/shard-*.json
#
# Every node must see FOLDER. A task that is stopped keeps its report there, so the same command
# resumes it. To run only some tasks, as with --array=3,7, set SHARDS to N.
# SHAPCAST names the program, if it is not on the PATH.
set -euo pipefail

refuse() {
    echo "error: $1" >&2
    exit 2
}

[[ -n ${SLURM_ARRAY_TASK_ID:-} ]] || refuse "submit this script with sbatch, as a job array"
[[ $# -ge 1 && $1 != -* ]] || refuse "give the folder for the reports first, then the sweep's flags"
[[ -n ${SHARDS:-} || "${SLURM_ARRAY_TASK_MIN:-}-${SLURM_ARRAY_TASK_MAX:-}" == "1-$SLURM_ARRAY_TASK_COUNT" ]] ||
    refuse "number the tasks 1-N, or set SHARDS to N"

folder=$1
shift
mkdir -p -- "$folder"

# With exec, Slurm's SIGTERM reaches the sweep, which saves its report before it ends.
exec "${SHAPCAST:-shapcast}" verify "$@" \
    --shard "$SLURM_ARRAY_TASK_ID/${SHARDS:-$SLURM_ARRAY_TASK_COUNT}" \
    --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --report "$folder/shard-$SLURM_ARRAY_TASK_ID.json" --resume \
    --witnesses "$folder/findings"
