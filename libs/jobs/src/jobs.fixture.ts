import { ProblemBuilder } from '@nint/model';
import { settingsOf } from '@nint/runtime';
import type { Admission } from './admission';
import type { Submission } from './job-store';
import { LARGEST_INLINE } from './objects';
import { pack } from './packing';
import type { JobRecord, JobTerms, Ticket } from './record';
import type { Outcome, Report } from './transitions';

export function termsOf(changes: Partial<JobTerms> = {}): JobTerms {
  const summary = { name: 'test', kind: 'model', sense: 'min', variables: 99, integers: 99, constraints: 0 } as const;
  return { digest: 'one', summary, priority: 'normal', labels: {}, settings: settingsOf({ threads: 2 }), ...changes };
}

export function submissionOf(idempotencyKey = '', changes: Partial<JobTerms> = {}): Submission {
  return {
    idempotencyKey,
    terms: termsOf(changes),
    warnings: [],
    problem: pack({ kind: 'model', problem: new ProblemBuilder().build() } as const),
    names: pack({
      name: 'too long for the record'.padEnd(LARGEST_INLINE),
      sense: 'min',
      variableNames: [],
      rowNames: [],
      warnings: [],
    }),
    start: null,
  };
}

export function admissionOf(changes: Partial<Admission> = {}): Admission {
  return { tenant: '', share: null, mostUnfinished: 100, traceparent: null, ...changes };
}

export const PLANNED: Outcome = {
  type: 'planned',
  strategy: { name: 'linear', reason: 'It is a test.', certificate: { kind: 'none', reason: 'It is a test.' } },
  plan: { key: 'plan', size: 1 },
};

export function ticketOf({ folder, tasks }: JobRecord, index = 0, id = 1): Ticket & { id: number } {
  return { id, folder, group: tasks[index].group, turn: tasks[index].turn };
}

export function reportOf(number: number, stageCount: number, jobSeconds = 0): Report {
  const stage = { lane: 'lane', y: number, z: 0, value: 0, violation: 0, fractionality: 0 };
  const stages = Array.from({ length: stageCount }, () => stage);
  return { number, jobSeconds, taskSeconds: jobSeconds, stages, bound: null, warnings: [] };
}
