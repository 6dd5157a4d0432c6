import { Random, range } from '@nint/numerics';

/** Each work centre has three machines, on two shifts from Monday to Friday. */
const [CENTRES, MACHINES, STEPS, FAMILIES, PRODUCTS] = [10, 3, 10, 8, 40];
const OPEN_SHARE = (5 * 16) / (7 * 24);
const MEAN_MINUTES = 65;
/** Orders arrive at a rate that loads the machines this much, before any setup. */
const LOAD = 0.72;
const START = Date.parse('2027-03-01T06:00Z');

/**
 * A seeded factory as a JSON shop: orders of ten operations with releases, due dates and priorities, on machines that
 * have shifts, a monthly service, and setups between families. One operation in ten may not pause.
 */
export function generatedFactory(taskCount: number, seed = 1): Record<string, unknown> {
  const random = new Random(seed);
  const moment = (minutes: number): string => new Date(START + Math.round(minutes) * 60_000).toISOString().slice(0, 16);
  const period = (taskCount * MEAN_MINUTES) / (CENTRES * MACHINES * LOAD * OPEN_SHARE);
  const families = range(0, FAMILIES).map((f) => `F${f + 1}`);
  const centres = range(0, CENTRES).map((c) => `C${c + 1}`);
  const products = range(0, PRODUCTS).map(() => ({
    family: random.pick(families),
    route: random.shuffle(Int32Array.from(range(0, STEPS))),
  }));
  const orders = range(0, Math.ceil(taskCount / STEPS)).map((j) => {
    const [{ family, route }, id] = [random.pick(products), `O${j + 1}`];
    const tasks = Array.from(route, (centre, k) => ({
      job: id,
      step: 10 * (k + 1),
      duration: 10 + random.below(2 * (MEAN_MINUTES - 10) + 1),
      machine: centres[centre],
      pauses: random.next() > 0.1,
    }));
    const release = Math.max(0, random.between(-0.05, 0.95) * period);
    const due = release + (random.between(1.5, 4) * STEPS * MEAN_MINUTES) / OPEN_SHARE;
    return {
      job: { id, family, release: moment(release), due: moment(due), priority: random.pick([1, 1, 1, 2, 2, 4]) },
      tasks,
    };
  });
  const resources = centres.flatMap((centre) =>
    range(0, MACHINES).map((m) => ({ id: `${centre}${'abc'[m]}`, groups: centre, calendar: 'Two shifts' })),
  );
  const month = 30 * 1440;
  return {
    name: `Factory of ${taskCount} tasks`,
    start: moment(0),
    timeZone: 'Europe/Berlin',
    jobs: orders.map(({ job }) => job),
    tasks: orders.flatMap(({ tasks }) => tasks),
    resources,
    calendars: [{ calendar: 'Two shifts', days: 'Mon-Fri', start: '06:00', end: '22:00' }],
    closures: resources.flatMap(({ id }) =>
      range(0, Math.ceil(period / month)).map((k) => {
        const from = k * month + 1440 * random.below(30);
        return { resource: id, from: moment(from), to: moment(from + 240), reason: 'Service' };
      }),
    ),
    setups: families.flatMap((from) =>
      families.filter((to) => to !== from).map((to) => ({ from, to, time: 10 + 5 * random.below(9) })),
    ),
  };
}
