// The problems in the package's own `examples` folder.
import { readdir, readFile, stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { JobError } from '@nint/jobs';
import type { UploadedFile } from '../thread/upload';

const PROBLEM_FILE = /\.(lp|mps|json|xlsx|csv|nl|opb|txt)$/;

const folder = (): string => join(dirname(require.resolve('nint/package.json')), 'examples');

/** Each example's files, by its name. A folder of tables is one example. */
export async function listExamples(): Promise<Map<string, string[]>> {
  const examples = new Map<string, string[]>();
  for (const name of (await readdir(folder()).catch(() => [])).sort()) {
    const path = join(folder(), name);
    const files = (await stat(path)).isDirectory() ? (await readdir(path)).map((file) => join(name, file)) : [name];
    if (files.length > 0 && files.every((file) => PROBLEM_FILE.test(file))) examples.set(name, files);
  }
  return examples;
}

export async function filesOfExample(name: string): Promise<UploadedFile[]> {
  const files = (await listExamples()).get(name);
  if (!files) throw new JobError('not_found', `there is no example ${JSON.stringify(name.slice(0, 64))}`);
  return Promise.all(files.map(async (file) => ({ name: file, pieces: [await readFile(join(folder(), file))] })));
}
