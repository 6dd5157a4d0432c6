import { constant, minus, type Sum, times, total } from '@nint/problems/common';
import { NONE } from '../shop';
import type { ShopProgram } from '../shop-program';
import type { Setup, Timetable } from '../timetable';
import { conditionsOn, type Rule } from './rule';

function setupText({ shop, dates }: Timetable, { machine, previous, task, time }: Setup): string {
  const { tasks, families, resources } = shop;
  const from = families[previous === NONE ? resources[machine].initialFamily : tasks[previous].family];
  return `${resources[machine].id} takes ${dates.span(time)} to change from ${from} to ${families[tasks[task].family]}`;
}

/** Each task on the machine follows one other or comes first. Times count in the machine's own working time. */
function compileMachine(program: ShopProgram, machine: number): void {
  const { shop, timing } = program;
  const worked = (time: number): number => timing.resourceCalendars[machine]?.workedBy(time) ?? time;
  const users = program.usersOf(machine);
  const starts = users.map((t) =>
    minus(
      program.starts[t],
      program.overSegments(t, ({ first }) => first - worked(first)),
    ),
  );
  const received = users.map((): Sum[] => []);
  for (const a of [NONE, ...users]) {
    const giver = `${shop.resources[machine].id}.${a === NONE ? 'first' : shop.tasks[a].id}`;
    const free =
      a === NONE
        ? constant(0)
        : minus(
            program.ends[a],
            program.overSegments(a, ({ end }) => end - worked(end)),
          );
    const given = users.map((b, k) => {
      if (a === b) return constant(0);
      const [name, time] = [`next.${giver}.${shop.tasks[b].id}`, timing.setupTime(machine, a, b)];
      const next = program.choice(name);
      received[k].push(next);
      if (a !== NONE) program.ordered(`${name}.order`, next, program.precedes(a, b));
      for (const [part, from] of time > 0 ? [free, constant(worked(timing.earliestSetup(machine, b)))].entries() : [])
        program.atMostIf(
          `${name}.${part}`,
          next,
          minus(total([from, constant(time)]), starts[k]),
          Math.max(shop.horizon, shop.frozenBefore) + time,
        );
      program.charge(shop.weights.setupTime, times(time, next));
      return next;
    });
    program.ordered(`follower.${giver}`, total(given), a === NONE ? constant(1) : program.holds(a, machine));
  }
  users.forEach((t, k) =>
    program.row(
      `follows.${shop.resources[machine].id}.${shop.tasks[t].id}`,
      0,
      minus(total(received[k]), program.holds(t, machine)),
      0,
    ),
  );
}

/** Between two tasks that follow each other, a machine changes from the one's family to the other's. That time may cost. */
export const setup: Rule = {
  name: 'setupTime',
  review(table, findings) {
    const { tasks, resources, weights } = table.shop;
    for (const change of table.setups) {
      const place = { task: tasks[change.task].id, resource: resources[change.machine].id };
      findings.charge(weights.setupTime * change.time, () => ({
        ...place,
        message: `${setupText(table, change)} for ${place.task}.`,
      }));
      if (table.starts[change.task] >= change.ready) continue;
      findings.breach(() => ({
        ...place,
        message: `${table.startText(change.task)}, but ${setupText(table, change)}, until ${table.dates.moment(change.ready, 'end')}.`,
      }));
    }
  },
  compile(program) {
    program.shop.resources.forEach(({ setups }, machine) => setups !== NONE && compileMachine(program, machine));
  },
  conditions: (shop) =>
    conditionsOn(
      shop,
      'resources',
      ({ id, setups }) => setups !== NONE && { resource: id, message: `${id} needs its setups between families.` },
      { setups: NONE },
    ),
};
