import { Heap } from '@nint/numerics';
import { constant, minus, type Sum, times, total } from '@nint/problems/common';
import { joined } from '@nint/tables';
import { NEVER, NONE } from '../shop';
import type { ShopProgram } from '../shop-program';
import { momentText, unitsOf } from '../timetable';
import { conditionsOn, type Rule } from './rule';

const MAX_NAMED = 6;

/** Of two tasks on a machine, one comes first (Manne 1960). */
function compileMachine(program: ShopProgram, machine: number, users: readonly number[]): void {
  const { tasks, resources } = program.shop;
  for (const a of users) {
    for (const b of users.filter((other) => other > a)) {
      const both = total([program.holds(a, machine), program.holds(b, machine)]);
      const name = `apart.${resources[machine].id}.${tasks[a].id}.${tasks[b].id}`;
      program.atMost(name, minus(both, program.precedes(a, b), program.precedes(b, a)), 1);
    }
  }
}

/** Each task gets its units from the stock, or from tasks that have ended (Artigues, Michelon and Reusser 2003). */
function compileCrew(program: ShopProgram, crew: number, users: readonly number[]): void {
  const { tasks, resources } = program.shop;
  const { id, capacity } = resources[crew];
  const needs = (t: number): Sum => program.overModes(t, ({ holds }) => unitsOf(holds, crew));
  const most = (t: number): number =>
    t === NONE ? capacity : Math.max(...tasks[t].modes.map(({ holds }) => unitsOf(holds, crew)));
  const received = users.map((): Sum[] => []);
  for (const a of [NONE, ...users]) {
    const giver = `${id}.${a === NONE ? 'stock' : tasks[a].id}`;
    const given = users.map((b, k) => {
      if (a === b) return constant(0);
      const [name, limit] = [`flow.${giver}.${tasks[b].id}`, Math.min(most(a), most(b))];
      const flow = program.variable(name, limit);
      if (a !== NONE) program.ordered(name, flow, times(limit, program.precedes(a, b)));
      received[k].push(flow);
      return flow;
    });
    program.ordered(`gives.${giver}`, total(given), a === NONE ? constant(capacity) : needs(a));
  }
  users.forEach((t, k) => program.ordered(`gets.${id}.${tasks[t].id}`, needs(t), total(received[k])));
}

/** At no moment do the running tasks hold more of a resource than it has. A task that pauses keeps what it holds. */
export const capacity: Rule = {
  name: 'capacity',
  review(table, findings) {
    const { shop, starts, ends } = table;
    table.users.forEach((users, r) => {
      const { id, capacity } = shop.resources[r];
      const running = new Heap<number>((a, b) => ends[a] < ends[b]);
      let load = 0;
      users.forEach((t, k) => {
        while (running.size > 0 && ends[running.peek() as number] <= starts[t])
          load -= table.units(running.pop() as number, r);
        running.push(t);
        const needed = (load += table.units(t, r));
        if (needed <= capacity) return;
        findings.breach(() => {
          const names = users
            .filter((other, place) => place <= k && ends[other] > starts[t])
            .map((other) => shop.tasks[other].id);
          const named =
            names.length > MAX_NAMED ? [...names.slice(-MAX_NAMED), `${names.length - MAX_NAMED} more`] : names;
          const excess =
            capacity === 1 && names.length > 1 ? `${id} at once` : `${needed} of ${id}, which has ${capacity},`;
          const message = `${joined(named, 'and')} ${names.length > 1 ? 'need' : 'needs'} ${excess} ${momentText(shop, starts[t])}.`;
          return { task: shop.tasks[t].id, resource: id, message };
        });
      });
    });
  },
  compile(program) {
    const { resources, tasks } = program.shop;
    resources.forEach(({ id, capacity }, r) => {
      const users = program.usersOf(r);
      for (const t of users)
        program.atMost(
          `fits.${id}.${tasks[t].id}`,
          program.overModes(t, ({ holds }) => Number(unitsOf(holds, r) > capacity)),
          0,
        );
      (capacity === 1 ? compileMachine : compileCrew)(program, r, users);
    });
  },
  conditions: (shop) =>
    conditionsOn(
      shop,
      'resources',
      ({ id, capacity }) => ({
        resource: id,
        message: capacity === 1 ? `${id} does one task at a time.` : `There are ${capacity} of ${id}.`,
      }),
      { capacity: NEVER, setups: NONE },
    ),
};
