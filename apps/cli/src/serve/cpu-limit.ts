import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

/** A quota of CPU time and its period: in one file under cgroup version 2, and in two under version 1. */
const QUOTA_FILES = [['cpu.max'], ['cpu/cpu.cfs_quota_us', 'cpu/cpu.cfs_period_us']];

function coresIn(paths: readonly string[]): number {
  try {
    const [quota, period] = paths.flatMap((path) => readFileSync(path, 'utf8').trim().split(' ')).map(Number);
    return quota > 0 && period > 0 ? quota / period : Infinity;
  } catch {
    return Infinity;
  }
}

/** The cores that this process may use. Node 20 counts those of the machine, whatever its container's limit is. */
export function usableCores(cgroup = '/sys/fs/cgroup', cores = availableParallelism()): number {
  const limits = QUOTA_FILES.map((names) => coresIn(names.map((name) => join(cgroup, name))));
  return Math.ceil(Math.min(cores, ...limits));
}
