// Three classic dispatching rules, against which the search is measured. Any machine that can run a task may take it.
import { Random } from '@nint/numerics';
import { timetableCost } from '../assess';
import { newPlacement } from '../search-context';
import type { Shop } from '../shop';
import { Timetable } from '../timetable';
import { ApparentCost } from './apparent-cost';
import { Dispatcher, type DispatchRule } from './dispatcher';
import { ListSchedule } from './list-schedule';

/** The verified cost of earliest due date, of weighted shortest processing time, and of apparent tardiness cost with setups. */
export function dispatchingCosts(shop: Shop): Record<'EDD' | 'WSPT' | 'ATCS', number> {
  const schedule = new ListSchedule(shop);
  const { network, timing } = schedule;
  const jobOf = (t: number): Shop['jobs'][number] => shop.jobs[shop.tasks[t].job];
  const byRank = (rank: (t: number) => number): DispatchRule => ({
    optionsOf: (t) => network.modes[t].map((mode) => timing.firstOption[t] + mode),
    rank,
    urgency: (t) => -rank(t),
  });
  const costOf = (rule: DispatchRule): number => {
    const placement = newPlacement(shop.tasks.length);
    new Dispatcher(schedule).run(rule);
    schedule.save(placement);
    return timetableCost(new Timetable(shop, placement));
  };
  const usual = { lookAhead: 4, setupScale: 0.5, leadTime: 2, taskPower: 1, jobPower: 0, slowness: 1e9, patience: 0 };
  return {
    EDD: costOf(byRank((t) => jobOf(t).due)),
    WSPT: costOf(byRank((t) => timing.duration[timing.firstOption[t]] / jobOf(t).priority)),
    ATCS: costOf(new ApparentCost(shop, new Random(1)).rule(usual)),
  };
}
