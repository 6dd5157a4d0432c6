import type { JobEvent } from '@nint/jobs';
import type { Progress, Result } from '@nint/runtime';

/** Tells a job's events as a local solve tells its own. */
export function progressTeller(
  onProgress: ((progress: Progress) => void) | undefined,
): (event: JobEvent, solution?: Pick<Result, 'values' | 'schedule'> | null) => void {
  let source: Progress['source'] = null;
  let stage: Progress['stage'] = null;
  return (event, solution) => {
    if (event.type === 'incumbent') source = event.incumbent.source;
    if (event.type === 'stage') stage = event.stage;
    // A job is queued once its model has been read.
    if (event.type === 'state' && event.state !== 'queued') return;
    onProgress?.({
      event: event.type === 'state' ? 'read' : event.type,
      ...event.figures,
      source,
      stage,
      ...(solution?.values && { values: solution.values }),
      ...(solution?.schedule && { schedule: solution.schedule }),
    });
  };
}
