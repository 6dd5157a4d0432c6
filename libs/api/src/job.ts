import type { Job, JobChange, JobEvent } from '@nint/jobs';
import { enumOf, wordOf } from './enums';
import { summaryFromWire, summaryToWire } from './model';
import { figuresFromWire, figuresToWire, promised, strategyFromWire, strategyToWire } from './result';
import * as wire from './wire';

export function jobToWire(job: Job, result?: wire.Result): wire.Job {
  return {
    id: job.id,
    state: enumOf(wire.JobState, job.state),
    result,
    failure: job.failure ?? '',
    figures: figuresToWire(job.figures),
    summary: summaryToWire(job.summary),
    priority: enumOf(wire.Priority, job.priority),
    labels: new Map(Object.entries(job.labels)),
    createTime: job.createdAt,
    finishTime: job.finishedAt ?? undefined,
    sequence: job.sequence,
    queuePosition: job.queuePosition,
  };
}

export function jobFromWire(job: wire.Job): Job {
  return {
    id: job.id,
    state: wordOf(wire.JobState, job.state, 'job.state'),
    failure: job.failure || null,
    figures: figuresFromWire(promised(job.figures, 'figures')),
    summary: summaryFromWire(promised(job.summary, 'summary')),
    priority: wordOf(wire.Priority, job.priority, 'job.priority'),
    labels: Object.fromEntries(job.labels),
    createdAt: promised(job.createTime, 'create_time'),
    finishedAt: job.finishTime ?? null,
    sequence: job.sequence,
    ...(job.queuePosition !== undefined && { queuePosition: job.queuePosition }),
  };
}

function changeToWire(change: JobChange): wire.JobEvent['change'] {
  switch (change.type) {
    case 'state':
      return { $case: 'state', state: enumOf(wire.JobState, change.state) };
    case 'planned':
      return { $case: 'planned', planned: strategyToWire(change.strategy) };
    case 'stage':
      return { $case: 'stage', stage: change.stage };
    case 'incumbent':
      return { $case: 'incumbent', incumbent: change.incumbent };
    case 'bound':
      return { $case: 'bound', bound: change.bound };
  }
}

function changeFromWire(change: NonNullable<wire.JobEvent['change']>): JobChange {
  switch (change.$case) {
    case 'state':
      return { type: 'state', state: wordOf(wire.JobState, change.state, 'event.state') };
    case 'planned':
      return { type: 'planned', strategy: strategyFromWire(change.planned) };
    case 'stage':
      return { type: 'stage', stage: change.stage };
    case 'incumbent':
      return { type: 'incumbent', incumbent: change.incumbent };
    case 'bound':
      return { type: 'bound', bound: change.bound };
  }
}

export function eventToWire(event: JobEvent): wire.JobEvent {
  return { sequence: event.sequence, figures: figuresToWire(event.figures), change: changeToWire(event) };
}

/** Null for a kind of event that a later release has added. */
export function eventFromWire({ sequence, figures, change }: wire.JobEvent): JobEvent | null {
  return change
    ? { ...changeFromWire(change), sequence, figures: figuresFromWire(promised(figures, 'figures')) }
    : null;
}
