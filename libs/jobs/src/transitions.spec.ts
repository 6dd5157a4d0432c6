import { settingsOf } from '@nint/runtime';
import { PLANNED, reportOf, termsOf, ticketOf } from './jobs.fixture';
import type { JobRecord, JobTerms } from './record';
import {
  addReport,
  claim,
  endRun,
  improve,
  MAX_LOSSES,
  newRecord,
  type Outcome,
  ownedTask,
  reclaimStranded,
  recruit,
} from './transitions';

const REF = { key: 'object', size: 1 };

function run(job: JobRecord, index: number, outcome: Outcome): void {
  claim(job, ticketOf(job, index), 'runner');
  endRun(job, job.tasks[index], outcome);
}

function plannedJob(changes: Partial<JobTerms> = {}): JobRecord {
  const model = { problem: REF, names: REF, start: null };
  const terms = termsOf(changes);
  const owner = { tenant: '', seats: null, level: terms.priority, pass: '', traceparent: null };
  const job = newRecord(terms, { ...owner, id: 'id', folder: 'folder', createdAt: 0, model }, []);
  run(job, 0, PLANNED);
  return job;
}

const queuesOf = (job: JobRecord) => job.tasks.map(({ status, queue }) => (status === 'waiting' ? queue : status));

test('further groups are called up only on demand, and are spare while the first is at work', () => {
  const job = plannedJob({ priority: 'high' });
  expect(queuesOf(job)).toEqual(['new-high', 'dormant']);
  recruit(job);
  run(job, 0, { type: 'handed_back', unsent: null });
  expect(queuesOf(job)).toEqual(['resumed-high', 'spare']);
  run(job, 0, { type: 'ended', end: 'finished' });
  expect(queuesOf(job)).toEqual(['done', 'resumed-high']);
  run(job, 1, { type: 'ended', end: 'finished' });
  expect(job).toMatchObject({ state: 'succeeded', stoppedBy: 'finished', best: null });
});

test('a ticket delivered twice leaves one owner, and a copy or that of an old turn makes none', () => {
  const job = plannedJob();
  const ticket = ticketOf(job);
  for (const owner of ['first', 'second', 'second']) claim(job, ticket, owner);
  claim(job, { ...ticket, id: 2 }, 'first');
  expect([ownedTask(job, 'first'), ownedTask(job, 'second')?.runs]).toEqual([undefined, 2]);
  endRun(job, job.tasks[0], { type: 'handed_back', unsent: null });
  claim(job, ticket, 'third');
  expect(job.tasks[0]).toMatchObject({ status: 'waiting', owner: null, losses: 0 });
});

test('a report that is written twice counts once, and groups that run together share the clock', () => {
  const job = plannedJob();
  const before = job.events.length;
  addReport(job, job.tasks[0], reportOf(1, 2, 5));
  addReport(job, job.tasks[0], reportOf(1, 2, 5));
  addReport(job, job.tasks[1], reportOf(1, 0, 4));
  expect([job.events.length - before, job.seconds]).toEqual([2, 5]);
});

test('the third crash fails the job with its cause, and keeps its solution', () => {
  const job = plannedJob();
  improve(job, { objective: 3, point: REF }, { source: 'lane', seconds: 1 });
  const states = [1, 2, 3].map(() => (run(job, 0, { type: 'crashed', cause: 'it broke' }), job.state));
  expect(states).toEqual(['running', 'running', 'failed']);
  expect(job).toMatchObject({ failure: expect.stringContaining('it broke'), best: { objective: 3 } });
});

test('a task that keeps vanishing with its process fails in the end', () => {
  const job = plannedJob();
  const ticket = ticketOf(job);
  for (let run = 0; run < MAX_LOSSES; run++) claim(job, ticket, `owner ${run}`);
  expect(job.state).toBe('running');
  claim(job, ticket, 'the last');
  expect(job.state).toBe('failed');
});

test('a proof waits for the solution that it is about', () => {
  const job = plannedJob();
  addReport(job, job.tasks[0], { ...reportOf(1, 0), bound: 3 });
  run(job, 0, { type: 'ended', end: 'optimal' });
  expect(job.state).toBe('running');
  improve(job, { objective: 3, point: REF }, { source: 'lane', seconds: 1 });
  expect(job).toMatchObject({ state: 'succeeded', stoppedBy: 'proof' });
});

test('the time limit waits for a group that is running, but not for one that is queued or dead', () => {
  const job = plannedJob({ settings: settingsOf({ threads: 3, timeLimit: 7 }) });
  recruit(job);
  claim(job, ticketOf(job, 1), 'other');
  run(job, 0, { type: 'ended', end: 'stopped' });
  reclaimStranded(job, Date.now());
  expect(job.state).toBe('running');
  reclaimStranded(job, Date.now() + 60_000);
  expect(job).toMatchObject({ state: 'succeeded', stoppedBy: 'time_limit', seconds: 7 });
});
