import { availableParallelism } from 'node:os';

/** How many threads this process may keep busy: what a batch or Slurm has given it, or else all of the machine's. */
export function usableCores(): number {
  const { SHOHIN_CORES, SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE } = process.env;
  const given = Number(SHOHIN_CORES ?? SLURM_CPUS_PER_TASK ?? SLURM_CPUS_ON_NODE);
  return Number.isInteger(given) && given >= 1 ? Math.min(given, availableParallelism()) : availableParallelism();
}
