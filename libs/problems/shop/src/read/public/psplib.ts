// Projects in the format of PSPLIB (Kolisch and Sprecher 1996), also as MMLIB writes it.
import { range } from '@nint/numerics';
import type { Demand, Mode, Shop } from '../../shop';
import { beginsWithNumber, type Line, type NumberReader, plainResource, plainShop, plainTask } from './number-lines';

const SECTIONS = ['PRECEDENCE RELATIONS', 'REQUESTS/DURATIONS', 'RESOURCE AVAILABILITIES'];
const RESOURCE_KINDS = { R: 'renewable', N: 'nonrenewable', D: 'doubly constrained' };
const MAX_RESOURCES = 10_000;

function isHeading(section: string): (line: Line) => boolean {
  return ({ text }) => text.replace(/\s/g, '').toUpperCase().startsWith(section.replace(' ', ''));
}

export function isPsplib(lines: readonly Line[]): boolean {
  return lines.some(isHeading(SECTIONS[0]));
}

/** The rows of numbers under each heading. */
function sectionsOf(lines: readonly Line[], reader: NumberReader): Line[][] {
  const starts = SECTIONS.map((section) => lines.findIndex(isHeading(section)));
  return starts.map((start, k) => {
    const rows = lines.slice(start, Math.min(lines.length, ...starts.filter((other) => other > start)));
    if (start < 0 || !rows.some(beginsWithNumber))
      reader.refuse(undefined, `the section ${SECTIONS[k]} is missing or empty; the file may be cut short`);
    return rows.filter(beginsWithNumber);
  });
}

/** Such as R1, R2, N1. */
function resourceNames(lines: readonly Line[], reader: NumberReader): string[] {
  return Object.entries(RESOURCE_KINDS).flatMap(([letter, kind]) => {
    const pattern = new RegExp(`^-\\s*${kind.replace(' ', '\\s+')}\\s*:\\s*(\\S*)`, 'i');
    const line = lines.find(({ text }) => pattern.test(text));
    if (!line && letter === 'R') reader.refuse(undefined, 'the header does not give the number of renewable resources');
    const words = line && pattern.exec(line.text)?.slice(1);
    const count = words ? reader.whole({ ...line, words }, 0, `the number of ${kind} resources`, 0, MAX_RESOURCES) : 0;
    return range(0, count).map((k) => `${letter}${k + 1}`);
  });
}

export function readPsplib(name: string, lines: readonly Line[], reader: NumberReader): Shop {
  const names = resourceNames(lines, reader);
  const [links, requests, [limitLine]] = sectionsOf(lines, reader);
  reader.faults.throwIfAny();
  const [renewable, consumed] = ['N', 'R'].map((other) => [...names.keys()].filter((k) => names[k][0] !== other));
  const limits = names.map((resource, k) => reader.whole(limitLine, k, `the limit of ${resource}`));
  const modesOfJobs = links.map((): Mode[] => []);
  let job = 0;
  for (const line of requests) {
    const first = line.words.length - names.length;
    if (first !== 2 && first !== 3) {
      reader.refuse(
        line,
        `expected a job, a mode, a duration and ${names.length} requests, but found ${line.words.length} numbers`,
      );
      continue;
    }
    if (first === 3) job = reader.whole(line, 0, 'a job', 1, links.length) - 1;
    const duration = reader.whole(line, first - 1, 'a duration');
    const demands = (columns: number[]): Demand[] =>
      columns
        .map((k, of) => ({ of, units: reader.whole(line, first + k, 'a request') }))
        .filter(({ units }) => units > 0);
    const holds = demands(renewable);
    modesOfJobs[job].push({ duration, holds: duration > 0 ? holds : [], spends: demands(consumed), cost: 0 });
  }
  const arcs = links.flatMap((line, k) => {
    reader.whole(line, 0, 'the next job', k + 1, k + 1);
    const [modes, successors] = [
      reader.whole(line, 1, 'the number of modes', 1),
      reader.whole(line, 2, 'the number of successors'),
    ];
    if (modes !== modesOfJobs[k].length)
      reader.refuse(line, `the job has ${modes} modes here, but ${modesOfJobs[k].length} under ${SECTIONS[1]}`, 1);
    if (successors !== line.words.length - 3)
      reader.refuse(line, `the job has ${successors} successors, but ${line.words.length - 3} are listed`, 2);
    return range(3, line.words.length).map(
      (word) => [k, reader.whole(line, word, 'a successor', 1, links.length) - 1] as const,
    );
  });
  const parts = {
    tasks: modesOfJobs.map((modes, k) => plainTask(String(k + 1), 0, modes)),
    resources: renewable.map((k) => plainResource(names[k], limits[k])),
    budgets: consumed.map((k) => ({ id: names[k], limit: limits[k] })),
  };
  return plainShop(name, [name], parts, arcs, reader);
}
