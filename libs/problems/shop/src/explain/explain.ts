import { sumOver } from '@nint/numerics';
import {
  type JobOverview,
  type ResourceOverview,
  type ScheduleVerdict,
  type ShopOverview,
  type TaskChange,
  type TaskSchedule,
  totalsBy,
} from '@nint/problems/common';
import { assess } from '../assess';
import { changeText } from '../rules/change';
import { slotOf, slotText } from '../rules/fixed-slot';
import { NEVER, NONE } from '../shop';
import { resourceIds, type Timetable } from '../timetable';
import { Waits } from './waits';

function scheduleOf(table: Timetable): TaskSchedule[] {
  const { shop, starts, ends, modes, dates } = table;
  return shop.tasks.map(({ id }, t) => ({
    ...{ id, mode: modes[t], start: starts[t], end: ends[t], resources: resourceIds(shop, table.mode(t)) },
    ...(dates.isDated && {
      startTime: dates.iso(starts[t]),
      endTime: dates.iso(ends[t], ends[t] > starts[t] ? 'end' : 'start'),
    }),
  }));
}

function jobsOf({ shop, ends, jobEnds }: Timetable, waits: Waits): JobOverview[] {
  const last = new Int32Array(shop.jobs.length);
  shop.tasks.forEach(({ job }, t) => ends[t] === jobEnds[job] && (last[job] = t));
  return shop.jobs.map(({ id, name = id, release, due, deadline, priority }, j) => ({
    ...{
      id,
      name,
      release,
      ...(due < NEVER && { due }),
      ...(deadline < NEVER && { deadline }),
      priority,
      end: jobEnds[j],
    },
    delays: jobEnds[j] > Math.min(due, deadline) ? waits.delaysOf(last[j]) : [],
  }));
}

function resourcesOf(table: Timetable): ResourceOverview[] {
  const { shop, timing, makespan } = table;
  const setups = new Float64Array(shop.resources.length);
  for (const { machine, time } of table.setups) setups[machine] += time;
  return shop.resources.map(({ id, name = id, capacity }, r) => {
    const calendar = timing.resourceCalendars[r];
    const breaks: number[] = [];
    for (let k = 0; calendar && calendar.breaks[k] < makespan; k += 2)
      breaks.push(calendar.breaks[k], calendar.breaks[k + 1]);
    const busy = sumOver(table.users[r], (t) => table.units(t, r) * table.mode(t).duration);
    return { id, name, capacity, open: calendar?.workedBy(makespan) ?? makespan, busy, setup: setups[r], breaks };
  });
}

function changesOf(table: Timetable): TaskChange[] {
  const { shop, starts } = table;
  return [...shop.tasks.keys()]
    .sort((a, b) => starts[a] - starts[b])
    .flatMap((t) => {
      const task = shop.tasks[t];
      const message = task.published
        ? changeText(table, t)
        : `${task.id} is new, and runs ${slotText(shop, task, slotOf(table, t))}.`;
      return message === null ? [] : [{ task: task.id, ...task.published, message }];
    });
}

function overviewOf(table: Timetable): ShopOverview {
  const { shop, starts, timing, makespan } = table;
  const { name, timeline, frozenBefore, tasks, resources } = shop;
  const [waits, replanned] = [new Waits(table), tasks.some(({ published }) => published)];
  return {
    ...{ name, ...timeline, makespan, frozenBefore, jobs: jobsOf(table, waits) },
    tasks: tasks.map(({ id, name = id, job, family, isFrozen, pin }, t) => ({
      ...{ id, name, job: shop.jobs[job].id, ...(family !== NONE && { family: shop.families[family] }) },
      units: table.mode(t).holds.map(({ units }) => units),
      fixed: isFrozen === true || pin !== undefined,
    })),
    resources: resourcesOf(table),
    // A setup is shown as late as it can run.
    setups: table.setups.map(({ machine, task, time }) => {
      const calendar = timing.resourceCalendars[machine];
      const start = Math.max(0, calendar?.before(starts[task], time) ?? starts[task] - time);
      return {
        resource: resources[machine].id,
        task: tasks[task].id,
        start,
        end: calendar?.after(start, time) ?? start + time,
      };
    }),
    closures: shop.closures
      .filter(({ from }) => from < makespan)
      .map(({ from, to, reason, resources: closed }) => ({
        resources: closed.map((r) => resources[r].id),
        start: from,
        end: to,
        reason,
      })),
    criticalPath: waits.criticalPath().map((t) => tasks[t].id),
    replanned,
    changes: replanned ? changesOf(table) : [],
  };
}

export function explainShop(table: Timetable): ScheduleVerdict {
  const { violations, costs } = assess(table);
  return {
    feasible: violations.length === 0,
    objective: sumOver(costs, ({ cost }) => cost),
    violations,
    explanation: {
      schedule: { tasks: scheduleOf(table) },
      costs: { byRule: totalsBy(costs, 'rule'), byJob: totalsBy(costs, 'job'), items: costs },
      shop: overviewOf(table),
    },
  };
}
