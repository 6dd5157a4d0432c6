import { type Result, runEmbedded, type RunRequest } from '@nint/pipeline';
import { EXIT } from './exit-codes';
import type { OutputFlags } from './flags';
import { checkWritable, saveWhole } from './output-file';
import { progressDisplay } from './progress-display';
import { summaryOf } from './summary';
import { warn } from './text';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

async function runWithProgress(request: RunRequest): Promise<Result> {
  const controller = new AbortController();
  // The listeners stay: a second signal, such as the one that npm passes on, must not cut the saving short.
  for (const signal of STOP_SIGNALS) process.on(signal, () => controller.abort());
  const display = progressDisplay(process.stderr);
  try {
    const options = { ...request.options, signal: controller.signal, onProgress: display.show };
    // `performance.now()` is zero at the start of the process.
    return await runEmbedded({ ...request, options, startedAt: 0 });
  } finally {
    display.close();
  }
}

/** Runs until the end or Ctrl-C, and then prints and saves the result. */
export async function runAndReport(request: RunRequest, { json, output }: OutputFlags): Promise<void> {
  if (output !== undefined) checkWritable(output, 'file' in request.source ? request.source.file : null);
  const result = await runWithProgress(request);
  result.warnings.forEach(warn);
  console.log(json ? JSON.stringify(result) : summaryOf(result));
  if (output !== undefined) saveWhole(output, `${JSON.stringify(result, null, 2)}\n`);
  process.exitCode = result.values ? EXIT.success : EXIT.noSolution;
}
