import { quote } from '@nint/formats';
import { nameMeant, type Row } from '@nint/tables';
import { type Demand, type Mode, NONE } from '../shop';
import type { WorkDefinition } from './definition';
import type { ResourceList } from './read-resources';
import type { Reading } from './reading';

type WorkRow = Row<keyof WorkDefinition>;

/** Machines times workers can be many, and every mode takes memory in each search. */
const MAX_MODES = 2000;
/** Such as "Fitters:2", "Fitters x2" or "Fitters (2)"; or "2 Fitters". */
const UNITS_LAST = /^(?<name>.+?)\s*(?:[:=*×(]|\sx)\s*(?<units>\d{1,9})\)?$/;
const UNITS_FIRST = /^(?<units>\d{1,9})\s*(?:[x×*]\s)?\s(?<name>.+)$/;

/** The cells of a row of tasks or of modes. An empty one is null. */
export interface Work {
  readonly duration: number | null;
  readonly machines: readonly number[] | null;
  readonly workers: readonly number[] | null;
  readonly needs: readonly Demand[] | null;
  readonly spends: readonly Demand[] | null;
  readonly cost: number | null;
}

function demandsIn(
  row: WorkRow,
  column: 'needs' | 'spends',
  what: string,
  known: ReadonlyMap<string, number>,
): Demand[] | null {
  const isName = (text: string): boolean => nameMeant(text, known) !== null;
  const demands = row.items(column, isName)?.flatMap((text) => {
    const { name = text, units = 1 } = isName(text)
      ? {}
      : ((UNITS_LAST.exec(text) ?? UNITS_FIRST.exec(text))?.groups ?? {});
    const of = row.lookUp(column, what, known, name);
    return of === null || Number(units) === 0 ? [] : [{ of, units: Number(units) }];
  });
  return demands ? added(demands) : null;
}

/** One demand for each resource. */
function added(demands: readonly Demand[]): Demand[] {
  const units = new Map<number, number>();
  for (const demand of demands) units.set(demand.of, (units.get(demand.of) ?? 0) + demand.units);
  return [...units].map(([of, total]) => ({ of, units: total }));
}

export function readWork(row: WorkRow, { times }: Reading, list: ResourceList): Work {
  const choices = (column: 'machine' | 'worker'): number[] | null => {
    const named = row.allNamed(column, 'resource', list.groups);
    return named && [...new Set(named.flat())];
  };
  return {
    duration: times.span(row, 'duration') ?? (row.has('duration') ? 1 : null),
    machines: choices('machine'),
    workers: choices('worker'),
    needs: demandsIn(row, 'needs', 'resource', list.byId),
    spends: demandsIn(row, 'spends', 'budget', list.budgetsById),
    cost: row.number('cost'),
  };
}

/** Each machine with each worker. An empty cell of `own` is filled from `inherited`. */
export function modesOf(row: WorkRow, task: string, own: Work, inherited: Work): Mode[] {
  const cell = <Key extends keyof Work>(key: Key): Work[Key] => own[key] ?? inherited[key];
  const duration = cell('duration') ?? row.refuse('duration', `missing; the task ${quote(task)} needs a duration`) ?? 1;
  const [machines, workers] = [cell('machines'), cell('workers')].map((list) => (list?.length ? list : [NONE]));
  if (machines.length * workers.length > MAX_MODES) {
    row.refuse(
      'worker',
      `the machines and workers make more than ${MAX_MODES} pairs; make a crew of the workers, with a capacity`,
    );
    return [{ duration, holds: [], spends: [], cost: 0 }];
  }
  const [needs, spends, cost] = [cell('needs') ?? [], cell('spends') ?? [], cell('cost') ?? 0];
  const pairs = machines.flatMap((machine) => workers.map((worker) => [machine, worker].filter((r) => r !== NONE)));
  const distinct = pairs.filter(([first, second]) => first === undefined || first !== second);
  return (distinct.length > 0 ? distinct : pairs).map((pair) => ({
    duration,
    holds: duration === 0 ? [] : added([...pair.map((of) => ({ of, units: 1 })), ...needs]),
    spends,
    cost,
  }));
}
