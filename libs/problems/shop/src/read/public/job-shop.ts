// Job shops in the layout of the OR-Library and in Taillard's, and flexible job shops in Brandimarte's.
import { range } from '@nint/numerics';
import { counted } from '@nint/tables';
import type { Mode, Shop, Task } from '../../shop';
import { beginsWithNumber, type Line, type NumberReader, plainResource, plainShop, plainTask } from './number-lines';

type Choice = readonly [machine: number, duration: number];
/** For each operation of a job, its choices. */
type Route = Choice[][];

/** Beyond this, a header's count is a slip. */
const MAX_COUNT = 1_000_000;

function withoutEndMark({ words }: Line): readonly string[] {
  return words.at(-1) === '-1' && words.at(-2) === '-1' ? words.slice(0, -2) : words;
}

function fitsJobShop(line: Line, machines: number): boolean {
  const words = withoutEndMark(line);
  return words.length % 2 === 0 && words.every((word, k) => k % 2 === 1 || Number(word) <= machines);
}

/** Where the counts of a flexible job lead, from its first word; past the end if they make no sense. */
function flexibleEnd(words: readonly string[], from: number, machines: number): number {
  let at = from + 1;
  for (let left = Number(words[from]); left > 0; left--) {
    const choices = Number(words[at++]);
    if (!(choices >= 1)) return Infinity;
    for (const end = at + 2 * choices; at < end; at += 2) if (!(Number(words[at]) <= machines)) return Infinity;
  }
  return at;
}

/** A long job may be wrapped over several lines. The lines are joined only if the counts then fit throughout. */
function unwrapped(lines: readonly Line[], jobs: number, machines: number): readonly Line[] {
  if (lines.length <= jobs) return lines;
  const words = lines.flatMap((line) => line.words);
  const owners = lines.flatMap((line) => line.words.map(() => line));
  const joined: Line[] = [];
  let at = 0;
  while (at < words.length)
    joined.push({ ...owners[at], words: words.slice(at, (at = flexibleEnd(words, at, machines))) });
  return at === words.length && joined.length === jobs ? joined : lines;
}

function jobShopRoute(line: Line, machines: number, reader: NumberReader): Route {
  return range(0, Math.ceil(withoutEndMark(line).length / 2)).map((k) => [
    [reader.whole(line, 2 * k, 'a machine', 0, machines), reader.whole(line, 2 * k + 1, 'a duration')],
  ]);
}

function flexibleRoute(line: Line, machines: number, reader: NumberReader): Route {
  const { length } = line.words;
  const route: Route = [];
  let at = 0;
  const operations = reader.whole(line, at++, 'the number of operations', 1);
  while (route.length < operations && at < length) {
    const count = Math.min(length, reader.whole(line, at++, 'the number of machines of an operation', 1));
    const choices: Choice[] = [];
    while (choices.length < count && at <= length)
      choices.push([reader.whole(line, at++, 'a machine', 0, machines), reader.whole(line, at++, 'a duration')]);
    route.push(choices);
  }
  if (route.length < operations)
    reader.refuse(line, `the job has ${operations} operations, but the line ends after ${route.length}`);
  else if (at < length)
    reader.refuse(line, `the job's ${counted(operations, 'operation')} end before the line does`, at);
  return route;
}

function taillardRoutes(lines: readonly Line[], jobs: number, machines: number, reader: NumberReader): Route[] {
  if (lines.length !== 2 * jobs) {
    const cause = lines.length > 2 * jobs ? 'give each instance a file of its own' : 'the file may be cut short';
    reader.refuse(lines[2 * jobs] ?? lines.at(-1), `expected ${jobs} rows of times and ${jobs} of machines; ${cause}`);
    return [];
  }
  return lines
    .slice(0, jobs)
    .map((times, j) =>
      range(0, Math.max(times.words.length, lines[jobs + j].words.length)).map((k) => [
        [reader.whole(lines[jobs + j], k, 'a machine', 0, machines), reader.whole(times, k, 'a duration')],
      ]),
    );
}

function routesOf(all: readonly Line[], reader: NumberReader): Route[] {
  const [header, ...lines] = all.filter(beginsWithNumber);
  const jobs = reader.whole(header, 0, 'the number of jobs', 1, MAX_COUNT);
  const machines = reader.whole(header, 1, 'the number of machines', 1, MAX_COUNT);
  if (all.some(({ text }) => /^times\b/i.test(text))) return taillardRoutes(lines, jobs, machines, reader);
  const isJobShopLength = lines.every((line) => line.words.length === 2 * machines && fitsJobShop(line, machines));
  const flexible = unwrapped(lines, jobs, machines);
  const flexibleFits =
    flexible.filter(({ words }) => flexibleEnd(words, 0, machines) === words.length).length / flexible.length;
  const jobShopFits = lines.filter((line) => fitsJobShop(line, machines)).length / lines.length;
  const isNamedFlexible = header.words.length === 3 || /\.fjs(\.gz)?$/i.test(reader.file);
  const isFlexible = flexibleFits === jobShopFits ? isNamedFlexible || !isJobShopLength : flexibleFits > jobShopFits;
  if (!isFlexible && lines.length === 2 * jobs && lines.every(({ words }) => words.length === machines))
    return taillardRoutes(lines, jobs, machines, reader);
  const rows = isFlexible ? flexible : lines;
  if (rows.length !== jobs) {
    const stray = all.find((line) => line.number > header.number && !beginsWithNumber(line));
    reader.refuse(
      stray ?? header,
      `the header gives ${counted(jobs, 'job')}, but ${counted(rows.length, 'line')} of numbers follow`,
    );
  }
  return rows.map((line) => (isFlexible ? flexibleRoute : jobShopRoute)(line, machines, reader));
}

export function readJobShop(name: string, lines: readonly Line[], reader: NumberReader): Shop {
  const routes = routesOf(lines, reader);
  const used = [...new Set(routes.flat(2).map(([machine]) => machine))].sort((a, b) => a - b);
  const holds = new Map(used.map((machine, of) => [machine, [{ of, units: 1 }]]));
  const spends: Mode['spends'] = [];
  const modeOf = ([machine, duration]: Choice): Mode => ({
    duration,
    holds: (duration > 0 && holds.get(machine)) || [],
    spends,
    cost: 0,
  });
  const tasks: Task[] = [];
  const arcs: [number, number][] = [];
  routes.forEach((route, job) =>
    route.forEach((choices, k) => {
      if (k > 0) arcs.push([tasks.length - 1, tasks.length]);
      tasks.push(plainTask(`${job + 1}.${k + 1}`, job, choices.map(modeOf)));
    }),
  );
  const resources = used.map((machine) => plainResource(`M${machine}`, 1));
  const jobIds = routes.map((_, job) => String(job + 1));
  return plainShop(name, jobIds, { tasks, resources, budgets: [] }, arcs, reader);
}
