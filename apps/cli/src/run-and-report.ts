import { type Result, runEmbedded, type RunRequest, type SolveOptions } from '@nint/runtime';
import { EXIT } from './exit-codes';
import type { OutputFlags } from './flags';
import { progressDisplay } from './progress-display';
import { checkSavable, saveResult } from './save-result';
import { stopSignal } from './stop-signal';
import { summaryOf } from './summary';
import { warn } from './text';

/** Gets a result from somewhere, showing its progress. */
export type Run = (onProgress: SolveOptions['onProgress']) => Promise<Result>;

/** Prints and saves the result of a run. The output may not replace the model's file. */
export async function report(run: Run, modelFile: string | null, flags: OutputFlags): Promise<void> {
  await checkSavable(flags, modelFile);
  const display = progressDisplay(process.stderr);
  const result = await run(display.show).finally(() => display.close());
  result.warnings.forEach(warn);
  console.log(flags.json ? JSON.stringify(result) : summaryOf(result));
  saveResult(result, flags, modelFile);
  process.exitCode = result.values ? EXIT.success : EXIT.noSolution;
}

/** A run in this process, until the end or Ctrl-C. */
export function runHere(request: RunRequest): Run {
  // `performance.now()` is zero at the start of the process.
  return (onProgress) =>
    runEmbedded({ ...request, options: { ...request.options, signal: stopSignal(), onProgress }, startedAt: 0 });
}
