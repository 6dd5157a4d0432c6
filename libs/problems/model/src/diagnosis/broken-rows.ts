import { distanceOutside, findViolations, type Problem, roundedPoint, type Violation } from '@nint/model';
import { postsolve } from '@nint/presolve';
import type { Finding, Findings } from '@nint/problems/common';
import type { RunTask } from '../run-task';
import { findingsOf, finiteOrNull } from './diagnosis';

const ROWS_NAMED = 10;

interface Record {
  readonly last: Violation;
  readonly times: number;
  /** Its violations, each relative to the side, added up. */
  readonly total: number;
}

function severity({ value, lower, upper }: Violation): number {
  return distanceOutside(value, lower, upper) / Math.max(1, Math.abs(value < lower ? lower : upper)) || 0;
}

function findingOf({ logic }: Problem, { kind, index, value, lower, upper }: Violation, share: number): Finding {
  const sides = { lower: finiteOrNull(lower), upper: finiteOrNull(upper), value: finiteOrNull(value) };
  return {
    kind: kind === 'domain' ? 'row' : kind,
    index,
    ...sides,
    share,
    ...(kind === 'sos' && { name: logic?.sets[index].name }),
  };
}

/** Counts how often each condition of the original is broken at the search's points, once their integers are rounded. */
export class BrokenRows {
  private readonly records = new Map<string, Record>();
  private points = 0;

  constructor(private readonly task: RunTask) {}

  /** Takes a point of the plan, and gives the worst conditions so far, if any was broken. */
  note(point: Float64Array): Findings | null {
    const { records } = this;
    const { original, plan } = this.task;
    this.points++;
    for (const last of findViolations(original, postsolve(original, plan.stack, roundedPoint(plan.problem, point)))) {
      if (last.index < 0) continue;
      const key = `${last.kind} ${last.index}`;
      const { times = 0, total = 0 } = records.get(key) ?? {};
      records.set(key, { last, times: times + 1, total: total + severity(last) });
    }
    const worst = [...records.values()].sort((a, b) => b.times - a.times || b.total - a.total).slice(0, ROWS_NAMED);
    const items = worst.map(({ last, times }) => findingOf(original, last, times / this.points));
    return items.length > 0 ? findingsOf('broken_rows', items) : null;
  }
}
