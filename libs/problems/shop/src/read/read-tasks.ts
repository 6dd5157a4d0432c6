// Jobs, their tasks, and the precedences between those.
import { quote } from '@nint/formats';
import { kept } from '@nint/numerics';
import { byId, nameMeant, type Row } from '@nint/tables';
import { type Job, type Mode, NEVER, NONE, type Precedence, type Task } from '../shop';
import { cyclesOf, cycleText } from './cycles';
import { modesOf, readWork } from './read-modes';
import type { ResourceList } from './read-resources';
import { numbered, type Reading } from './reading';
import type { RowOf } from './tables';

export interface TaskList {
  readonly jobs: Job[];
  readonly tasks: Task[];
  readonly precedences: Precedence[];
  /** The resources that some task names as a machine. */
  readonly machines: ReadonlySet<number>;
}

/** A precedence, and the cell that states it. */
interface Stated extends Precedence {
  refuse(cause: string): void;
}

class TaskReader {
  readonly jobs: Job[] = [];
  readonly tasks: Task[] = [];
  readonly arcs: Stated[] = [];
  readonly machines = new Set<number>();
  private readonly jobRows: Map<string, RowOf<'jobs'>>;
  private readonly jobsById: Map<string, number>;
  private readonly jobFamilies: number[] = [];
  /** The tasks of each job, with their steps. */
  private readonly members = new Map<number, { t: number; step: number | null; row: RowOf<'tasks'> }[]>();
  private readonly copies: { model: number; copies: ReadonlyMap<number, number> }[] = [];
  private tasksById = new Map<string, number>();

  constructor(
    private readonly reading: Reading,
    private readonly list: ResourceList,
    private readonly defaults: { readonly job: string; readonly pauses: boolean },
  ) {
    this.jobRows = byId(reading.table('jobs'), 'job');
    this.jobsById = numbered(this.jobRows.keys());
    for (const [id, row] of this.jobRows) this.readJob(id, row);
  }

  readTasks(): void {
    const { reading, list, tasks } = this;
    const places = new Map<Row, { job: number; step: number | null }>();
    const counts = new Map<number, number>();
    const rows = byId(reading.table('tasks'), 'task', (row) => {
      const [job, step] = [this.jobOf(row), row.number('step')];
      places.set(row, { job, step });
      counts.set(job, (counts.get(job) ?? 0) + 1);
      return row.text('id') ?? `${this.jobs[job].id}.${step ?? counts.get(job)}`;
    });
    const modeRows = new Map<RowOf<'tasks'> | null, RowOf<'modes'>[]>();
    for (const row of reading.table('modes')) kept(modeRows, row.named('task', 'task', rows), () => []).push(row);
    for (const [id, row] of rows) {
      const { job, step } = places.get(row) as { job: number; step: number | null };
      const [name, own] = [row.text('name'), readWork(row, reading, list)];
      const modes = (modeRows.get(row) ?? [null]).flatMap((other): Mode[] => {
        const work = other ? readWork(other, reading, list) : own;
        for (const machine of work.machines ?? own.machines ?? []) this.machines.add(machine);
        return modesOf(other ?? row, id, work, own);
      });
      const family = row.has('family') ? reading.family(row.text('family')) : this.jobFamilies[job];
      kept(this.members, job, () => []).push({ t: tasks.length, step, row });
      tasks.push({ id, ...(name && { name }), job, modes, family, pauses: row.flag('pauses') ?? this.defaults.pauses });
    }
    this.tasksById = numbered(rows.keys());
  }

  readRoutes(): void {
    for (const members of this.members.values()) {
      const levels = new Map<number, number[]>();
      for (const { t, step } of members) if (step !== null) kept(levels, step, () => []).push(t);
      const steps = [...levels.keys()].sort((a, b) => a - b);
      const previous = new Map(steps.slice(1).map((step, k) => [step, levels.get(steps[k])]));
      for (const { t, step, row } of members) {
        const named = row.allNamed('after', 'task', this.tasksById) ?? [];
        const befores = new Set([...(previous.get(step ?? NaN) ?? []), ...named]);
        const lags = this.lagsOf(row);
        if (step === null && steps.length > 0 && befores.size === 0)
          this.reading.warnings.push(
            `${row.raw.place('step')}: this task has no step, so it stands outside its job's route.`,
          );
        if (befores.size === 0 && !row.has('after') && (lags.minLag > 0 || lags.maxLag < NEVER))
          row.refuse(
            lags.minLag > 0 ? 'minLag' : 'maxLag',
            'a lag counts from the end of a predecessor, but this task has none',
          );
        for (const before of befores)
          this.arcs.push({
            before,
            after: t,
            ...lags,
            refuse: (cause) => row.refuse(named.includes(before) ? 'after' : 'step', cause),
          });
      }
    }
  }

  /** A job that is `like` another gets copies of its tasks. */
  copyTasks(): void {
    const { tasks, jobs } = this;
    [...this.jobRows.values()].forEach((row, job) => {
      const model = row.named('like', 'job', this.jobsById);
      const members = this.members.get(model ?? job);
      if (model !== null && this.members.has(job)) return void row.refuse('like', 'this job has tasks of its own');
      if (!members && (model !== null || !row.has('like')))
        return void row.refuse(
          model === null ? 'id' : 'like',
          `the job ${quote(jobs[model ?? job].id)} has no task of its own`,
        );
      if (model === null || !members) return;
      const copies = new Map<number, number>();
      for (const { t, row: taskRow } of members) {
        const prefix = `${jobs[model].id}.`;
        const id = `${jobs[job].id}.${tasks[t].id.slice(tasks[t].id.startsWith(prefix) ? prefix.length : 0)}`;
        if (this.tasksById.has(id)) row.refuse('like', `the task ${quote(id)} is already defined`);
        const keepsFamily = taskRow.has('family') || this.jobFamilies[job] === NONE;
        copies.set(t, tasks.length);
        this.tasksById.set(id, tasks.length);
        tasks.push({ ...tasks[t], id, job, family: keepsFamily ? tasks[t].family : this.jobFamilies[job] });
      }
      this.copies.push({ model, copies });
    });
  }

  /** It also gets the precedences among those. A cycle in them is refused once, in the original. */
  copyPrecedences(): void {
    const { tasks, arcs } = this;
    const inner = new Map<number, Stated[]>();
    for (const arc of arcs)
      if (tasks[arc.before].job === tasks[arc.after].job) kept(inner, tasks[arc.after].job, () => []).push(arc);
    for (const { model, copies } of this.copies) {
      for (const arc of inner.get(model) ?? [])
        arcs.push({
          ...arc,
          refuse: () => undefined,
          before: copies.get(arc.before) as number,
          after: copies.get(arc.after) as number,
        });
    }
  }

  readPrecedences(): void {
    const known = this.tasksById;
    for (const row of this.reading.table('precedences')) {
      const [before, after, lags] = [
        row.named('before', 'task', known),
        row.named('after', 'task', known),
        this.lagsOf(row),
      ];
      if (before !== null && after !== null)
        this.arcs.push({ before, after, ...lags, refuse: (cause) => row.refuse('after', cause) });
    }
  }

  /** Two precedences between the same tasks become one. A cycle is refused where its last arc is stated. */
  precedences(): Precedence[] {
    const { tasks } = this;
    const merged = new Map<number, Stated>();
    for (const arc of this.arcs) {
      const key = arc.before * tasks.length + arc.after;
      const twin = merged.get(key);
      merged.set(
        key,
        twin ? { ...arc, minLag: Math.max(arc.minLag, twin.minLag), maxLag: Math.min(arc.maxLag, twin.maxLag) } : arc,
      );
    }
    const precedences = [...merged.values()].map(({ before, after, minLag, maxLag }) => ({
      before,
      after,
      minLag,
      maxLag,
    }));
    for (const cycle of cyclesOf(tasks.length, precedences))
      merged.get(cycle[cycle.length - 1] * tasks.length + cycle[0])?.refuse(cycleText(cycle.map((t) => tasks[t].id)));
    return precedences;
  }

  private lagsOf(row: Row<'minLag' | 'maxLag'>): { minLag: number; maxLag: number } {
    const [minLag, maxLag] = [
      this.reading.times.span(row, 'minLag') ?? 0,
      this.reading.times.span(row, 'maxLag') ?? NEVER,
    ];
    if (maxLag < minLag) row.refuse('maxLag', 'this is less than minLag');
    return { minLag, maxLag };
  }

  private readJob(id: string, row: RowOf<'jobs'>): void {
    const { times } = this.reading;
    const name = row.text('name');
    this.jobFamilies.push(this.reading.family(row.text('family')));
    this.jobs.push({
      id,
      ...(name && { name }),
      release: Math.max(0, times.moment(row, 'release', 'start') ?? 0),
      due: times.moment(row, 'due', 'end') ?? NEVER,
      deadline: times.moment(row, 'deadline', 'end') ?? NEVER,
      priority: row.number('priority') ?? 1,
    });
  }

  /** Without a table of jobs, the tasks name them. */
  private jobOf(row: RowOf<'tasks'>): number {
    const { jobRows, jobsById, jobs } = this;
    let id = row.text('job');
    if (id === null && jobRows.size === 1) return 0;
    if (id === null && jobRows.size > 1) row.refuse('job', "missing; expected a job's id");
    else if (id !== null && jobRows.size > 0 && row.lookUp('job', 'job', jobRows, id)) id = nameMeant(id, jobRows);
    const name = id ?? this.defaults.job;
    return kept(jobsById, name, () => {
      this.jobFamilies.push(NONE);
      return jobs.push({ id: name, release: 0, due: NEVER, deadline: NEVER, priority: 1 }) - 1;
    });
  }
}

export function readTasks(reading: Reading, list: ResourceList, defaults: { job: string; pauses: boolean }): TaskList {
  const reader = new TaskReader(reading, list, defaults);
  reader.readTasks();
  reader.copyTasks();
  reader.readRoutes();
  reader.readPrecedences();
  reader.copyPrecedences();
  return { jobs: reader.jobs, tasks: reader.tasks, precedences: reader.precedences(), machines: reader.machines };
}
