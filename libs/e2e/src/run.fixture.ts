import { type ChildProcess, execFile, type ExecFileOptions } from 'node:child_process';
import { setTimeout } from 'node:timers/promises';

export interface Ended {
  readonly code: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

export function run(
  [program, ...words]: readonly string[],
  options: ExecFileOptions = {},
): Promise<Ended> & { child: ChildProcess } {
  let child!: ChildProcess;
  const ended = new Promise<Ended>((resolve) => {
    child = execFile(program, words, { ...options, encoding: 'utf8' }, (_, stdout, stderr) =>
      resolve({ code: child.exitCode, stdout, stderr }),
    );
  });
  return Object.assign(ended, { child });
}

/** The test's own time limit ends the wait. */
export async function until(test: () => Promise<boolean> | boolean): Promise<void> {
  while (!(await test())) await setTimeout(50, undefined, { ref: false });
}
