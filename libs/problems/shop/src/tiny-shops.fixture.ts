// Seeded tiny shops with every rule, and their optimum by brute force. It reads the JSON tick by tick, and shares no code
// with the rules.
import { Random, range, sumOver } from '@nint/numerics';

export type TinyShop = ReturnType<typeof tinyShop>;

const FAMILIES = ['red', 'blue', 'green'];
const MACHINES = ['A', 'B'];

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- TinyShop is derived from it
export function tinyShop(seed: number, count = 4, end = 11) {
  const random = new Random(seed);
  const sometimes = <T>(chance: number, value: T): T | undefined => (random.next() < chance ? value : undefined);
  const ids = range(0, count).map((t) => `T${t}`);
  const modes = ids.flatMap((task) =>
    range(0, 1 + random.below(2)).map(() => ({
      task,
      duration: random.next() < 0.07 ? 0 : 1 + random.below(3),
      needs: [
        sometimes(0.85, `${random.pick(MACHINES)}:1`),
        sometimes(0.5, `Crew:${1 + random.below(3)}`),
        sometimes(0.15, 'Ann:1'),
      ].filter((need) => need !== undefined),
      spends: [`Cash:${random.below(4)}`],
      cost: random.below(3),
    })),
  );
  const slotOf = (task: string): { task: string; start: number; mode: number } => ({
    task,
    start: random.below(end - 3),
    mode: random.below(modes.filter((mode) => mode.task === task).length),
  });
  const weight = (): number => random.pick([0, 1, 1, 2, 0.5]);
  const isReplan = random.next() < 0.35;
  return {
    ...{
      end,
      makespanWeight: weight(),
      tardinessWeight: weight(),
      lateJobWeight: 2 * weight(),
      flowTimeWeight: weight(),
    },
    ...{
      setupWeight: weight(),
      modeCostWeight: weight(),
      changeWeight: 3 * weight(),
      frozenBefore: isReplan ? random.below(3) : 0,
    },
    jobs: ['J0', 'J1'].map((id) => ({
      id,
      release: random.below(3),
      due: sometimes(0.8, 2 + random.below(6)),
      deadline: sometimes(0.25, end - random.below(5)),
      priority: 1 + random.below(3),
    })),
    tasks: ids.map((id, t) => ({
      id,
      job: `J${t % 2}`,
      family: t < 3 ? FAMILIES[t] : sometimes(0.7, random.pick(FAMILIES)),
      pauses: random.next() < 0.6,
    })),
    modes,
    precedences: ids.flatMap((after, t) =>
      ids.slice(0, t).flatMap((before) => {
        const minLag = sometimes(0.3, 1) ?? 0;
        return sometimes(1 / count, { before, after, minLag, maxLag: sometimes(0.4, minLag + random.below(2)) }) ?? [];
      }),
    ),
    resources: [
      ...MACHINES.map((id) => ({ id, capacity: 1, initialFamily: sometimes(0.5, random.pick(FAMILIES)) })),
      { id: 'Crew', capacity: 3, initialFamily: undefined },
      { id: 'Ann', capacity: 1, initialFamily: undefined },
    ],
    budgets: [{ id: 'Cash', limit: Math.round(1.5 * count) + random.below(5) }],
    closures: [...MACHINES, 'Crew', 'A'].flatMap((resource) => {
      const from = random.below(end - 2);
      return sometimes(0.4, { resource, from, to: from + 1 + random.below(2) }) ?? [];
    }),
    setups: MACHINES.slice(random.below(3)).flatMap((resource) =>
      FAMILIES.flatMap((from) =>
        FAMILIES.map((to) => ({ resource, from, to, time: from === to ? 0 : random.pick([0, 1, 1, 3]) })),
      ),
    ),
    published: isReplan ? ids.slice(1).map(slotOf) : [],
    pinned: sometimes(0.25, [slotOf('T0')]) ?? [],
  };
}

interface Run {
  readonly task: TinyShop['tasks'][number];
  readonly start: number;
  readonly end: number;
  readonly units: Readonly<Record<string, number>>;
  readonly cash: number;
  readonly cost: number;
  readonly isFrozen: boolean;
}

function isOpen(shop: TinyShop, resource: string, tick: number): boolean {
  return !shop.closures.some((closure) => closure.resource === resource && closure.from <= tick && tick < closure.to);
}

function isCutOff(shop: TinyShop, task: Run['task'], { start, mode }: { start: number; mode: number }): boolean {
  const { duration, needs } = shop.modes.filter((one) => one.task === task.id)[mode];
  const meetsBreak = range(start, start + (task.pauses ? 1 : duration)).some((tick) =>
    needs.some((need) => !isOpen(shop, need.split(':')[0], tick)),
  );
  return meetsBreak && start + duration > shop.frozenBefore;
}

/** The ways to run a task that keep the rules which concern it alone. */
function runsOf(shop: TinyShop, task: Run['task']): Run[] {
  const job = shop.jobs.find(({ id }) => id === task.job) as TinyShop['jobs'][number];
  const [published, pin] = [shop.published, shop.pinned].map((slots) => slots.find((slot) => slot.task === task.id));
  const isFrozen = published !== undefined && published.start < shop.frozenBefore && !isCutOff(shop, task, published);
  return shop.modes
    .filter((mode) => mode.task === task.id)
    .flatMap(({ duration, needs, spends, cost }, mode) =>
      range(0, shop.end + 1).flatMap((start) => {
        const units = Object.fromEntries(
          duration === 0 ? [] : needs.map((need) => [need.split(':')[0], Number(need.split(':')[1])]),
        );
        const works = (tick: number): boolean => Object.keys(units).every((resource) => isOpen(shop, resource, tick));
        let end = start;
        for (let left = duration; left > 0; end++) if (works(end)) left--;
        const isAt = (slot?: { start: number; mode: number }): boolean =>
          !slot || (slot.start === start && slot.mode === mode);
        const mayStart = isFrozen ? isAt(published) : start >= Math.max(job.release, shop.frozenBefore);
        const isLegal =
          mayStart &&
          isAt(pin) &&
          works(start) &&
          (task.pauses || end === start + duration) &&
          end <= Math.min(shop.end, job.deadline ?? Infinity);
        return isLegal
          ? [
              {
                task,
                start,
                end,
                units,
                isFrozen,
                cash: Number(spends[0].split(':')[1]),
                cost: shop.modeCostWeight * cost + (isAt(published) ? 0 : shop.changeWeight),
              },
            ]
          : [];
      }),
    );
}

/** Whether the last run goes with those before it. */
function fits(shop: TinyShop, runs: readonly Run[]): boolean {
  const last = runs[runs.length - 1];
  const keepsLags = shop.precedences.every(({ before, after, minLag, maxLag = Infinity }) => {
    const wait = after === last.task.id ? last.start - runs[Number(before.slice(1))].end : minLag;
    return minLag <= wait && wait <= maxLag;
  });
  const load = (id: string, tick: number): number =>
    sumOver(runs, ({ start, end, units }) => (start <= tick && tick < end ? (units[id] ?? 0) : 0));
  return (
    keepsLags &&
    sumOver(runs, ({ cash }) => cash) <= shop.budgets[0].limit &&
    shop.resources.every(
      ({ id, capacity }) => !last.units[id] || range(last.start, last.end).every((tick) => load(id, tick) <= capacity),
    )
  );
}

/** Infinite where a setup has no room. `prepared` is the family, by machine, whose setup may lie in the frozen past. */
function costOf(shop: TinyShop, runs: readonly Run[], prepared: readonly (string | undefined)[]): number {
  let total = sumOver(runs, ({ cost }) => cost) + shop.makespanWeight * Math.max(...runs.map(({ end }) => end));
  for (const [k, machine] of MACHINES.entries()) {
    let [free, family] = [0, shop.resources[k].initialFamily];
    for (const run of runs.filter(({ units }) => units[machine]).sort((a, b) => a.start - b.start)) {
      const time =
        shop.setups.find(({ resource, from, to }) => resource === machine && from === family && to === run.task.family)
          ?.time ?? 0;
      const from = Math.max(free, run.isFrozen || prepared[k] === run.task.family ? 0 : shop.frozenBefore);
      if (range(from, run.start).filter((tick) => isOpen(shop, machine, tick)).length < time) return Infinity;
      total += shop.setupWeight * time;
      [free, family] = [run.end, run.task.family];
    }
  }
  for (const { id, release, due = Infinity, priority } of shop.jobs) {
    const end = Math.max(...runs.filter(({ task }) => task.job === id).map((run) => run.end));
    total +=
      priority *
      (shop.flowTimeWeight * Math.max(0, end - release) +
        (end > due ? shop.lateJobWeight + shop.tardinessWeight * (end - due) : 0));
  }
  return total;
}

/** The least cost; infinite where there is no schedule. */
export function bruteForce(shop: TinyShop, prepared: readonly (string | undefined)[]): number {
  const choices = shop.tasks.map((task) => runsOf(shop, task));
  const least = (runs: Run[]): number =>
    runs.length === choices.length
      ? costOf(shop, runs, prepared)
      : choices[runs.length].reduce(
          (best, run) => (fits(shop, [...runs, run]) ? Math.min(best, least([...runs, run])) : best),
          Infinity,
        );
  return least([]);
}
