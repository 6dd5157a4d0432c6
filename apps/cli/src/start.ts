import { kindNamed, kindOfFile, readProblem } from '@nint/problems/kinds';
import type { SolveOptions } from '@nint/runtime';
import { warn } from './text';

/** Reads an earlier solution, or a relaxed point, in the form that the problem takes: values or a schedule. */
export async function readStart(
  problemFile: string,
  file: string | undefined,
): Promise<Pick<SolveOptions, 'start' | 'startSchedule'>> {
  if (file === undefined) return {};
  const kind = kindNamed(await kindOfFile(problemFile));
  const { warnings, ...start } = await kind.readStart(file, () => readProblem(problemFile));
  warnings.forEach(warn);
  return start;
}
