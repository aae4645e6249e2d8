#!/usr/bin/env bash
# One search on a batch cluster, with no standing coordinator:
#
#   sbatch --nodes 4 --ntasks-per-node 1 --cpus-per-task 32 deploy/slurm/search.sbatch \
#     --base 3x7 --girth 10 --store "$HOME/qclift-store"
#
# The size is yours to give: a number of tasks here would silently cap the nodes that you ask for.
# The store must be on a file system that the first node can reach next time. Submit the same line
# again to go on from where the time ran out.
#SBATCH --job-name=qclift
#SBATCH --time=12:00:00
#SBATCH --signal=B:USR1@60
set -euo pipefail

# Each rank keeps to the CPUs of its task, unless you give --threads.
threads=(--threads "${SLURM_CPUS_PER_TASK:-1}")
for word in "$@"; do
  [[ ${word%%=*} != --threads ]] || threads=()
done
# mpirun has srun start one task on each other node, which then starts all ranks there. If srun
# inherited a number of CPUs for a task, it would confine those ranks to that many between them.
unset SRUN_CPUS_PER_TASK SLURM_CPUS_PER_TASK SLURM_TRES_PER_TASK
# mpirun passes SIGUSR1 on, and the ranks hand in their units. SIGTERM it would follow with SIGKILL.
exec mpirun --bind-to none "${QCLIFT_MPI:-qclift-mpi}" search "${threads[@]}" "$@"
