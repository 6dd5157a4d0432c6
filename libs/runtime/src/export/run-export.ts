import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { type ExportSettings, exportSettingsOf } from '@nint/export';
import { InputError, LimitError, type Limits, limitsWith } from '@nint/model';
import type { ExportTask, ModelSource, Reply } from '../messages';
import type { ExportFile } from './documents';

/** Exact arithmetic makes many short-lived numbers, and a larger nursery collects them less often. */
const YOUNG_HEAP_MB = 192;

export interface ExportOptions extends Partial<ExportSettings> {
  /** Replaces some of the limits on input. */
  readonly limits?: Partial<Limits>;
  /** Stops the export, which then rejects. */
  readonly signal?: AbortSignal;
}

/** Reads and exports a model on a thread of its own. */
export async function runExport(
  source: ModelSource,
  { signal, limits, ...options }: ExportOptions,
): Promise<ExportFile> {
  const task: ExportTask = { type: 'export', source, settings: exportSettingsOf(options), limits: limitsWith(limits) };
  const worker = new Worker(require.resolve('#worker'), {
    execArgv: [],
    trackUnmanagedFds: false,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_HEAP_MB },
  });
  try {
    worker.postMessage(task);
    const [reply] = (await once(worker, 'message', { signal })) as [ExportFile | Extract<Reply, { type: 'refused' }>];
    if ('json' in reply) return reply;
    throw new (reply.isPastLimit ? LimitError : InputError)(reply.message);
  } finally {
    void worker.terminate();
  }
}
