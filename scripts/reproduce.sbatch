#!/usr/bin/env bash
#SBATCH --job-name=plexcut
#SBATCH --output=plexcut-%A-%a.log
#SBATCH --cpus-per-task=2
#SBATCH --mem=4G
#SBATCH --time=24:00:00
#SBATCH --requeue
#
# Reproduces the paper on a Slurm cluster. Submit it twice, from a folder that all nodes share:
#
#   shards=$(sbatch --parsable --array=1-16 reproduce.sbatch all)
#   sbatch --dependency=afterok:${shards%%;*} reproduce.sbatch all
#
# Each task of the array makes one shard of the runs. The job outside an array combines them into
# figures. Finished runs are stored, so after any failure submit the same two lines again.
#
# The arguments go to `plexcut reproduce`. SCALE chooses the scale, and PLEXCUT the command.
set -euo pipefail

shard=()
if [[ -n ${SLURM_ARRAY_TASK_ID:-} ]]; then
    # An array may start anywhere, and Slurm gives a list such as 1,3,5,7 a step of 1. So the step
    # comes from its range, and shards count from 1.
    count=$SLURM_ARRAY_TASK_COUNT
    offset=$((SLURM_ARRAY_TASK_ID - SLURM_ARRAY_TASK_MIN))
    span=$((${SLURM_ARRAY_TASK_MAX:-$((SLURM_ARRAY_TASK_MIN + (count - 1) * ${SLURM_ARRAY_TASK_STEP:-1}))} - SLURM_ARRAY_TASK_MIN))
    if ((span == 0)); then
        shard=(--shard 1/1)
    elif ((span % (count - 1) == 0 && offset % (span / (count - 1)) == 0)); then
        shard=(--shard "$((offset / (span / (count - 1)) + 1))/$count")
    else
        echo "The array's ids are not evenly spaced, so the combining job will make some runs." >&2
        shard=(--shard "$((offset + 1))/$((span + 1))")
    fi
fi

exec "${PLEXCUT:-plexcut}" reproduce "$@" --scale "${SCALE:-paper}" \
    --threads "${SLURM_CPUS_PER_TASK:-1}" ${shard[@]+"${shard[@]}"}
