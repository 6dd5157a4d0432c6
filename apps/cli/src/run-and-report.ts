import { type Result, runEmbedded, type RunRequest, type SolveOptions } from '@nint/pipeline';
import { EXIT } from './exit-codes';
import type { OutputFlags } from './flags';
import { checkWritable, saveWhole } from './output-file';
import { progressDisplay } from './progress-display';
import { stopSignal } from './stop-signal';
import { summaryOf } from './summary';
import { warn } from './text';

/** Gets a result from somewhere, showing its progress. */
export type Run = (onProgress: SolveOptions['onProgress']) => Promise<Result>;

/** Prints and saves the result of a run. The output may not replace the model's file. */
export async function report(run: Run, modelFile: string | null, { json, output }: OutputFlags): Promise<void> {
  if (output !== undefined) checkWritable(output, modelFile);
  const display = progressDisplay(process.stderr);
  const result = await run(display.show).finally(() => display.close());
  result.warnings.forEach(warn);
  console.log(json ? JSON.stringify(result) : summaryOf(result));
  if (output !== undefined) saveWhole(output, `${JSON.stringify(result, null, 2)}\n`);
  process.exitCode = result.values ? EXIT.success : EXIT.noSolution;
}

/** Runs here until the end or Ctrl-C, and then prints and saves the result. */
export function runAndReport(request: RunRequest, flags: OutputFlags): Promise<void> {
  // `performance.now()` is zero at the start of the process.
  const run: Run = (onProgress) =>
    runEmbedded({ ...request, options: { ...request.options, signal: stopSignal(), onProgress }, startedAt: 0 });
  return report(run, 'file' in request.source ? request.source.file : null, flags);
}
