import type { Explanation, JobOverview, ShopOverview, TaskOverview, TaskSchedule } from '@nint/problems/kinds';
import { Dates, mergedBreaks } from '@nint/problems/shop/dates';

export type Span = readonly [start: number, end: number];

export interface TaskView extends TaskSchedule, TaskOverview {
  readonly resources: readonly string[];
  readonly isCritical: boolean;
  readonly isChanged: boolean;
}

export function spansOf(edges: ArrayLike<number>): Span[] {
  return Array.from({ length: edges.length / 2 }, (_, k) => [edges[2 * k], edges[2 * k + 1]]);
}

/** The parts of a span that lie outside some ascending breaks. */
export function openParts([start, end]: Span, breaks: readonly Span[]): Span[] {
  const parts: Span[] = [];
  let from = start;
  for (const [closes, opens] of breaks) {
    if (closes >= end) break;
    if (closes > from) parts.push([from, closes]);
    from = Math.max(from, opens);
  }
  return from < end || start === end ? [...parts, [from, end]] : parts;
}

/** A shop's result, joined up for those who show it. */
export class ShopView {
  readonly shop: ShopOverview;
  readonly dates: Dates;
  /** By their start. */
  readonly tasks: readonly TaskView[];
  /** The longest delay, times its priority, comes first. */
  readonly lateJobs: readonly JobOverview[];
  private readonly breaks = new Map<string, Span[]>();

  constructor({ shop, schedule }: Partial<Explanation>) {
    const overview = (this.shop = shop as ShopOverview);
    const [critical, changed] = [new Set(overview.criticalPath), new Set(overview.changes.map(({ task }) => task))];
    this.dates = new Dates(overview);
    this.tasks = (schedule?.tasks ?? [])
      .map((task, t) => ({
        resources: [],
        ...task,
        ...overview.tasks[t],
        isCritical: critical.has(task.id),
        isChanged: changed.has(task.id),
      }))
      .sort((a, b) => a.start - b.start);
    this.lateJobs = overview.jobs
      .filter((job) => lateness(job) > 0)
      .sort((a, b) => b.priority * lateness(b) - a.priority * lateness(a));
  }

  /** When any of some resources is closed. */
  breaksOf(ids: readonly string[]): Span[] {
    const key = JSON.stringify(ids);
    if (!this.breaks.has(key))
      this.breaks.set(
        key,
        spansOf(mergedBreaks(this.shop.resources.filter(({ id }) => ids.includes(id)).map(({ breaks }) => breaks))),
      );
    return this.breaks.get(key) as Span[];
  }

  /** A moment as a cell that `nint check` reads back. */
  cell(tick: number, side: 'start' | 'end' = 'start'): string | number {
    if (this.dates.isDated) return this.dates.cell(tick, side);
    return this.shop.tick === 'minute' ? `${tick} min` : tick;
  }

  period(start: number, end: number): string {
    return `${this.dates.moment(start)} to ${this.dates.moment(end, end > start ? 'end' : 'start')}`;
  }
}

export function lateness({ due = Infinity, deadline = Infinity, end }: JobOverview): number {
  return Math.max(0, end - Math.min(due, deadline));
}

export function titleOf({ id, name }: { id: string; name: string }): string {
  return name === id ? id : `${id} (${name})`;
}

/** The part of a resource's open time that some time of its units takes, in whole percent. */
export function percentOf(time: number, { open, capacity }: { open: number; capacity: number }): number {
  return Math.round((100 * time) / Math.max(1, open * capacity));
}
