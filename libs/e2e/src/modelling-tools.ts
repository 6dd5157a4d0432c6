import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { cachedFolder, findProgram, outputOf } from './cache';

/** conda-forge builds dimod for this Python only. */
const PACKAGES = ['python=3.10', 'pyomo', 'pulp', 'dimod', 'mypy', 'pip', 'setuptools'];

/** A Python with real Pyomo, PuLP and dimod: the machine's own, or else one from conda-forge. */
export async function modellingPython(): Promise<string> {
  if (spawnSync('python3', ['-c', 'import pyomo, pulp, dimod, mypy, pip, setuptools']).status === 0) return 'python3';
  const micromamba = findProgram('micromamba');
  if (!micromamba) throw new Error('These tests need micromamba, or: pip install pyomo pulp dimod mypy setuptools');
  const install = (folder: string): void =>
    void outputOf(micromamba, [
      'create',
      '-y',
      '-q',
      '--no-pyc',
      '-p',
      join(folder, 'env'),
      '-c',
      'conda-forge',
      ...PACKAGES,
    ]);
  return join(await cachedFolder('modelling-tools', install), 'env', 'bin', 'python');
}
