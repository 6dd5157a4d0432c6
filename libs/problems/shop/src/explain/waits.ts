// Why each task starts when it does, which gives the critical path and the causes of lateness.
import type { Delay } from '@nint/problems/common';
import { joined } from '@nint/tables';
import { networkOf } from '../network';
import { NONE } from '../shop';
import type { Timetable } from '../timetable';

const MAX_NAMED_JOBS = 4;

/** No other order of the tasks would change these, so they are named last. */
function isGiven(cause: Delay['cause']): boolean {
  return ['work', 'calendar', 'lag', 'release'].includes(cause);
}

export class Waits {
  /** When each task's predecessors and dates would let it start, and the predecessor that decides it, or NONE. */
  private readonly ready: Int32Array;
  private readonly predecessor: Int32Array;
  /** The resource that was last to come free for each task, the task that held it, when it came free, and the setup. */
  private readonly resource: Int32Array;
  private readonly holder: Int32Array;
  private readonly free: Int32Array;
  private readonly setup: Int32Array;

  constructor(private readonly table: Timetable) {
    const { shop, starts, ends, timing } = table;
    const { predecessors } = networkOf(shop);
    this.ready = Int32Array.from(shop.tasks, ({ job }, t) => Math.min(starts[t], shop.jobs[job].release));
    [this.predecessor, this.resource, this.holder] = [0, 1, 2].map(() => new Int32Array(starts.length).fill(NONE));
    [this.free, this.setup] = [0, 1].map(() => new Int32Array(starts.length));
    for (let t = 0; t < starts.length; t++) {
      for (let arc = predecessors.first[t]; arc < predecessors.first[t + 1]; arc++) {
        const time = ends[predecessors.task[arc]] + predecessors.minLag[arc];
        if (time >= this.ready[t] && time <= starts[t])
          [this.ready[t], this.predecessor[t]] = [time, predecessors.task[arc]];
      }
    }
    table.users.forEach((users, r) => {
      const byEnd = users.toSorted((a, b) => ends[a] - ends[b]);
      let next = 0;
      for (const t of users) {
        while (next < byEnd.length && ends[byEnd[next]] <= starts[t]) next++;
        const holder = byEnd[next - 1] ?? NONE;
        const setup = timing.setupTime(r, holder, t);
        const free = Math.min(starts[t], timing.readyAfter(r, holder === NONE ? 0 : ends[holder], setup, t));
        if (free > Math.max(this.free[t], this.ready[t]))
          [this.resource[t], this.holder[t], this.free[t], this.setup[t]] = [r, holder, free, setup];
      }
    });
  }

  /** From the task that ends last, back through what each task waited for. */
  criticalPath(): number[] {
    const { ends, makespan } = this.table;
    const path: number[] = [];
    for (
      let t = ends.lastIndexOf(makespan);
      t !== NONE;
      t = this.resource[t] === NONE ? this.predecessor[t] : this.holder[t]
    )
      path.push(t);
    return path.reverse();
  }

  /** Divides the time until a job's last task ends among its causes, along the chain of that task's predecessors. */
  delaysOf(last: number): Delay[] {
    const { shop, starts, ends, timing, dates } = this.table;
    const { job } = shop.tasks[last];
    const parts = new Map<string, { cause: Delay['cause']; resource: number; time: number; jobs: Set<string> }>();
    const add = (cause: Delay['cause'], time: number, resource = NONE, other = NONE): void => {
      if (time <= 0) return;
      const part = parts.get(`${cause}${resource}`) ?? { cause, resource, time: 0, jobs: new Set<string>() };
      part.time += time;
      if (other !== NONE)
        part.jobs.add(shop.tasks[other].job === job ? shop.tasks[other].id : shop.jobs[shop.tasks[other].job].id);
      parts.set(`${cause}${resource}`, part);
    };
    for (let t = last; t !== NONE; t = this.predecessor[t]) {
      const [before, resource, calendar] = [
        this.predecessor[t],
        this.resource[t],
        timing.calendars[this.table.option(t)],
      ];
      if (shop.tasks[t].job !== job) {
        add('predecessor', ends[t], NONE, t);
        break;
      }
      const open = (from: number, to: number): number =>
        calendar ? calendar.workedBy(to) - calendar.workedBy(from) : to - from;
      const free = Math.max(this.ready[t], this.free[t]);
      const earliest = Math.min(starts[t], timing.startFrom(this.table.option(t), free));
      const [queued, held, work] = [open(this.ready[t], free), open(earliest, starts[t]), this.table.mode(t).duration];
      const setup = Math.min(queued, this.setup[t]);
      add('work', work);
      add('setup', setup, resource);
      add('resource', queued - setup, resource, this.holder[t]);
      add('held', held);
      add('calendar', ends[t] - this.ready[t] - work - queued - held);
      add(before === NONE ? 'release' : 'lag', this.ready[t] - (before === NONE ? 0 : ends[before]));
    }
    return [...parts.values()]
      .sort((a, b) => Number(isGiven(a.cause)) - Number(isGiven(b.cause)) || b.time - a.time)
      .map(({ cause, resource, time, jobs }) => {
        const [id, others] = [shop.resources[resource]?.id, joined([...jobs].slice(0, MAX_NAMED_JOBS), 'and')];
        const words: Record<Delay['cause'], string> = {
          resource: `waiting for ${id}${others && `, behind ${others}`}`,
          setup: `waiting for setups on ${id}`,
          calendar: 'of breaks and closures',
          release: 'until its release',
          lag: 'of required waits between tasks',
          predecessor: `waiting for job ${others}`,
          held: 'held back by a pin, a greatest lag or the running schedule',
          work: 'of its own work',
        };
        return {
          cause,
          ...(id !== undefined && { resource: id }),
          time,
          message: `${dates.span(time)} ${words[cause]}`,
        };
      });
  }
}
