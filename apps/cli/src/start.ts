import { readPoint } from '@nint/formats';
import { kindOfFile, readProblem, schedulingLibrary, schedulingOf, type SolveOptions } from '@nint/runtime';
import { warn } from './text';

/** Reads an earlier solution, or a relaxed point, in the form that the problem takes: values or a schedule. */
export async function readStart(
  problemFile: string,
  file: string | undefined,
): Promise<Pick<SolveOptions, 'start' | 'startSchedule'>> {
  if (file === undefined) return {};
  const scheduling =
    (await kindOfFile(problemFile)) === 'model' ? null : schedulingOf((await readProblem(problemFile)).problem);
  if (!scheduling) return { start: await readPoint(file) };
  const { readSchedule, readScheduleFile } = schedulingLibrary();
  const { check, warnings } = readSchedule(scheduling, await readScheduleFile(file), 'relaxed');
  warnings.forEach(warn);
  return { startSchedule: check().explanation.schedule };
}
