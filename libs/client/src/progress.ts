import type { JobEvent } from '@nint/jobs';
import type { Progress } from '@nint/runtime';

/** Tells a job's events as a local solve tells its own. */
export function progressTeller(onProgress: ((progress: Progress) => void) | undefined): (event: JobEvent) => void {
  let source: Progress['source'] = null;
  let stage: Progress['stage'] = null;
  return (event) => {
    if (event.type === 'incumbent') source = event.incumbent.source;
    if (event.type === 'stage') stage = event.stage;
    // A job is queued once its model has been read.
    if (event.type === 'state' && event.state !== 'queued') return;
    onProgress?.({ event: event.type === 'state' ? 'read' : event.type, ...event.figures, source, stage });
  };
}
