// Every way in which a job's record changes. A write whose answer was lost is made again, so each of these does
// nothing the second time. The store applies none of them to a job in a final state.
import { inUserSense } from '@nint/model';
import {
  foldBound,
  foldEnd,
  foldFindings,
  foldProof,
  foldStop,
  isImprovement,
  settledBy,
  wantsAnalysis,
  type RunEnd,
  type StopCause,
  stopCauseOf,
  type TraceEntry,
} from '@nint/runtime';
import { type Delivery, LEASE_MILLISECONDS } from './broker/broker';
import type { Heard } from './heartbeats';
import type { JobChange, JobState } from './job';
import { kindOf, type QueueName } from './queues';
import {
  type Candidate,
  figuresOfJob,
  type JobOrigin,
  type JobRecord,
  type JobTerms,
  lastSequence,
  boundsOf,
  type TaskRecord,
  type Ticket,
} from './record';

/** A worker's crash is surely the job's own doing. */
export const MAX_CRASHES = 3;
/** A process may die for any reason, so a task that vanishes with one gets more tries. */
export const MAX_LOSSES = 8;
/** Keeps the record small. */
const MAX_WARNINGS = 50;
const LONGEST_SENTENCE = 500;
const LONGEST_REASON = 4000;
/** A model up to this size is usually solved in milliseconds, so it goes before larger ones: shortest job first. */
const QUICK_SIZE = { integers: 50, variablesAndRows: 1000 };

/** What a run has to tell since its last report. Values are those of the minimised problem. */
export interface Report extends Pick<JobRecord, 'boundProof' | 'conclusionProof' | 'nativeHighs'> {
  readonly number: number;
  /** The job's clock, and the task's own. */
  readonly jobSeconds: number;
  readonly taskSeconds: number;
  readonly stages: readonly TraceEntry[];
  readonly bound: number | null;
  readonly warnings: readonly string[];
  readonly findings?: JobRecord['findings'];
}

/** How a run ends. */
export type Outcome =
  | ({ readonly type: 'planned' } & Pick<JobRecord, 'plan'> & { readonly strategy: NonNullable<JobRecord['strategy']> })
  | { readonly type: 'ended'; readonly end: RunEnd }
  | { readonly type: 'handed_back'; readonly unsent: TaskRecord['unsent'] }
  | { readonly type: 'crashed'; readonly cause: string };

function addEvent(job: JobRecord, change: JobChange): void {
  job.events.push({ ...change, sequence: lastSequence(job) + 1, figures: figuresOfJob(job) });
}

function enter(job: JobRecord, state: JobState): void {
  job.state = state;
  addEvent(job, { type: 'state', state });
}

function warn(job: JobRecord, sentence: string): void {
  const short = sentence.slice(0, LONGEST_SENTENCE);
  if (job.warnings.length < MAX_WARNINGS && !job.warnings.includes(short)) job.warnings.push(short);
}

/** A reason may quote a name of any length, and the record must fit in one message. */
function clipped<T>(data: T): T {
  const clip = (_key: string, value: unknown): unknown =>
    typeof value === 'string' ? value.slice(0, LONGEST_REASON) : value;
  return JSON.parse(JSON.stringify(data, clip)) as T;
}

export function finish(job: JobRecord, cause: StopCause): void {
  foldStop(job);
  job.stoppedBy = cause;
  job.finishedAt = Date.now();
  job.tasks = [];
  job.plan = null;
  enter(job, cause === 'cancel' ? 'cancelled' : cause === 'failure' ? 'failed' : 'succeeded');
}

function fail(job: JobRecord, failure: string): void {
  job.failure = failure.slice(0, LONGEST_SENTENCE);
  warn(job, `The job failed: ${job.failure}.`);
  finish(job, 'failure');
}

/** Ends the job, unless its solution is still to be analysed. That is a later turn of its first group. */
function endSearch(job: JobRecord, cause: StopCause): void {
  if (!wantsAnalysis(job.settings) || !job.best || job.conclusion === 'unbounded') return finish(job, cause);
  const turn = Math.max(...job.tasks.map((task) => task.turn));
  job.analysis = { cause, result: null };
  setTasks(job, [0]);
  queueAnew(job, Object.assign(job.tasks[0], { turn, runs: 1 }));
}

function finishIfSettled(job: JobRecord): void {
  const { tasks, analysis } = job;
  if (analysis) return tasks[0].status === 'done' ? finish(job, analysis.cause) : undefined;
  const cause = settledBy(boundsOf(job), job.settings);
  if (cause) return endSearch(job, cause);
  const isTimeUp = tasks.some(({ end }) => end === 'stopped');
  // After the time limit, only a task that may hold a solution is worth waiting for.
  const isAwaited = ({ status, unsent }: TaskRecord): boolean =>
    status !== 'done' && (!isTimeUp || status === 'running' || unsent !== null);
  if (tasks.some(isAwaited)) return;
  endSearch(job, isTimeUp ? 'time_limit' : stopCauseOf(tasks.map(({ end }) => end)));
}

/** A job with a work limit is not quick, since an interrupted search would not repeat. */
function isQuick({ summary: { integers, variables, constraints }, settings }: JobRecord): boolean {
  const isSmall = integers <= QUICK_SIZE.integers && variables + constraints <= QUICK_SIZE.variablesAndRows;
  return isSmall && settings.workLimit === null;
}

/** A further group is spare, unless the job cannot end without it: under a work limit, or once the first is done. */
function queueOf(job: JobRecord, { group, runs, queue }: TaskRecord): QueueName {
  const { level, settings, tasks } = job;
  if (group === null) return `${isQuick(job) ? 'quickplan' : 'plan'}-${level}`;
  if (group === 0 && runs === 0) return `${isQuick(job) ? 'quick' : 'new'}-${level}`;
  if (group === 0) return `${kindOf(queue) === 'quick' ? 'new' : 'resumed'}-${level}`;
  return settings.workLimit === null && tasks[0].status !== 'done' ? 'spare' : `resumed-${level}`;
}

function queueAnew(job: JobRecord, task: TaskRecord): void {
  const queued = { status: 'waiting', owner: null, ticket: null, heardAt: Date.now() } as const;
  Object.assign(task, { ...queued, turn: task.turn + 1, queue: queueOf(job, task) });
}

function setTasks(job: JobRecord, groups: readonly (number | null)[]): void {
  const untried = { status: 'dormant', queue: 'spare', owner: null, ticket: null, unsent: null, end: null } as const;
  job.tasks = groups.map((group) => ({
    ...untried,
    group,
    turn: 0,
    runs: 0,
    report: 0,
    heardAt: 0,
    seconds: 0,
    losses: 0,
  }));
}

export function newRecord(terms: JobTerms, origin: JobOrigin, warnings: readonly string[], seconds = 0): JobRecord {
  const unknown = { finishedAt: null, stoppedBy: null, failure: null, strategy: null, plan: null, conclusion: null };
  const unsolved = { best: null, bound: null, conflict: null, crashes: 0, seconds };
  const empty = { warnings: [], tasks: [], pagedEvents: 0, events: [] };
  const job: JobRecord = { ...terms, ...origin, ...unknown, ...unsolved, ...empty, state: 'queued' };
  for (const sentence of warnings) warn(job, sentence);
  enter(job, 'queued');
  setTasks(job, [null]);
  if (job.seats === null) takeSeat(job);
  return job;
}

export function lacksSeat({ tasks }: JobRecord): boolean {
  return tasks[0].status === 'dormant';
}

export function takeSeat(job: JobRecord): void {
  if (lacksSeat(job)) queueAnew(job, job.tasks[0]);
}

export function ownedTask(job: JobRecord, owner: string): TaskRecord | undefined {
  return job.tasks.find((task) => task.owner === owner);
}

function taskOf(job: JobRecord, { group, turn }: Pick<Ticket, 'group' | 'turn'>): TaskRecord | undefined {
  return job.tasks.find((task) => task.group === group && task.turn === turn);
}

/** Counts a run that vanished with its process, and says whether the job goes on. */
function survivesLoss(job: JobRecord, task: TaskRecord): boolean {
  if (++task.losses < MAX_LOSSES) return true;
  fail(job, `the process that ran it died ${MAX_LOSSES} times in a row, perhaps for lack of memory`);
  return false;
}

/** A running task's own ticket comes back when its lease runs out, and the new owner takes over. A copy is void. */
export function claim(job: JobRecord, ticket: Ticket & Pick<Delivery, 'id'>, owner: string): void {
  const task = taskOf(job, ticket);
  if (!task || task.status === 'done' || task.owner === owner) return;
  if (task.status === 'running' && (task.ticket !== ticket.id || !survivesLoss(job, task))) return;
  if (task.group !== null && task.runs > 0 && job.settings.workLimit !== null && !job.analysis) {
    warn(job, 'The search was interrupted and resumed, so the same seed may give another answer.');
  }
  Object.assign(task, { status: 'running', owner, ticket: ticket.id, runs: task.runs + 1, report: 0 });
  task.heardAt = Date.now();
  if (job.state === 'queued') enter(job, 'running');
}

export function recruit(job: JobRecord): void {
  for (const task of job.tasks) if (task.status === 'dormant') queueAnew(job, task);
}

/** Its owner is gone, and nobody has taken over: busy solvers take no spare tickets, and a ticket can be lost. */
export function isStranded({ status, heardAt }: TaskRecord, now: number): boolean {
  return status === 'running' && now - heardAt > 2 * LEASE_MILLISECONDS;
}

export function reclaimStranded(job: JobRecord, now: number): void {
  for (const task of job.tasks.filter((one) => isStranded(one, now))) {
    if (!survivesLoss(job, task)) return;
    queueAnew(job, task);
  }
  finishIfSettled(job);
}

/** Gives a task a new ticket, if it still waits for the one that it had. */
export function requeue(job: JobRecord, ticket: Pick<Ticket, 'group' | 'turn'>): void {
  const task = taskOf(job, ticket);
  if (task?.status === 'waiting') queueAnew(job, task);
}

/** For a job that has moved to a store where none of its tasks runs. */
export function resume(job: JobRecord): void {
  for (const task of job.tasks) if (task.status === 'running') queueAnew(job, task);
}

function raiseBound(job: JobRecord, proved: number | null, proof?: Report['boundProof']): void {
  if (!foldBound(job, proved, proof)) return;
  const { bound } = figuresOfJob(job);
  if (bound !== null) addEvent(job, { type: 'bound', bound });
}

/** Takes in what the job's runs have published since their last checkpoints. */
export function catchUp(job: JobRecord, beats: readonly Heard[]): void {
  for (const { owner, seconds, bound, heardAt } of beats) {
    const task = ownedTask(job, owner);
    if (!task) continue;
    task.heardAt = Math.max(task.heardAt, heardAt);
    job.seconds = Math.max(job.seconds, seconds);
    raiseBound(job, bound);
  }
}

export function addReport(job: JobRecord, task: TaskRecord, report: Report): void {
  if (report.number <= task.report) return;
  task.report = report.number;
  task.heardAt = Date.now();
  task.seconds = report.taskSeconds;
  job.seconds = Math.max(job.seconds, report.jobSeconds);
  for (const stage of report.stages) {
    addEvent(job, { type: 'stage', stage: { ...stage, value: inUserSense(job.summary.sense, stage.value) } });
  }
  raiseBound(job, report.bound, report.boundProof);
  foldProof(job, report.conclusionProof);
  if (report.nativeHighs) job.nativeHighs = report.nativeHighs;
  if (report.findings) foldFindings(job, report.findings);
  for (const sentence of report.warnings) warn(job, sentence);
}

export function endRun(job: JobRecord, task: TaskRecord, outcome: Outcome): void {
  task.losses = 0;
  switch (outcome.type) {
    case 'handed_back':
      task.unsent = outcome.unsent ?? task.unsent;
      queueAnew(job, task);
      return finishIfSettled(job);
    case 'crashed':
      if (++job.crashes < MAX_CRASHES) return queueAnew(job, task);
      return fail(job, `it stopped its worker in ${MAX_CRASHES} tries: ${outcome.cause}`);
    case 'planned':
      job.strategy = clipped(outcome.strategy);
      job.plan = outcome.plan;
      addEvent(job, { type: 'planned', strategy: job.strategy });
      if (outcome.plan) {
        setTasks(job, [...Array(job.settings.threads).keys()]);
        return queueAnew(job, job.tasks[0]);
      }
      foldEnd(job, 'infeasible');
      return finish(job, 'proof');
    case 'ended': {
      const { end } = outcome;
      Object.assign(task, { status: 'done', owner: null, end });
      foldEnd(job, end);
      if (end === 'stopped') job.seconds = Math.max(job.seconds, job.settings.timeLimit ?? 0);
      else recruit(job);
      for (const other of job.tasks) {
        if (other.status === 'waiting' && other.queue !== queueOf(job, other)) queueAnew(job, other);
      }
      return finishIfSettled(job);
    }
  }
}

/** The only way to a stored solution, so it never gets worse. */
export function improve(
  job: JobRecord,
  best: NonNullable<JobRecord['best']>,
  { source, seconds }: Pick<Candidate, 'source' | 'seconds'>,
): void {
  if (!isImprovement(job, best.objective)) return;
  job.best = best;
  job.seconds = Math.max(job.seconds, seconds);
  const objective = inUserSense(job.summary.sense, best.objective);
  addEvent(job, { type: 'incumbent', incumbent: { seconds: job.seconds, objective, source } });
  finishIfSettled(job);
}
