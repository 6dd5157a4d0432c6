import { quote } from '@nint/formats';
import { type Faults, type JsonDocument, rowsOfJson, unknownName } from '@nint/tables';
import type { Commitment, Dispatch } from './commitment';
import { NumberReader } from './read-commitment';

/** Reads a schedule's `units`. A unit that is left out is off, and so is a reserve. */
export function readDispatch(
  problem: Commitment,
  document: JsonDocument,
  units: unknown,
  mode: 'whole' | 'relaxed',
  faults: Faults,
): Dispatch {
  const read = new NumberReader(document, faults);
  const path = ['schedule', 'units'];
  const known = new Set([...problem.thermals, ...problem.renewables].map(({ name }) => name));
  const rows = rowsOfJson(document, path, units, ['name', 'on', 'power', 'reserve'], faults);
  const given = new Map<string, number>();
  rows.forEach((row, k) => {
    const name = String(row.cells.name);
    const cause = given.has(name)
      ? `the unit ${quote(name)} stands twice`
      : known.has(name)
        ? null
        : unknownName('unit', name, known);
    if (cause) read.refuse(() => row.place('name'), cause);
    given.set(name, k);
  });
  const series = (name: string, key: string): number[] => {
    const k = given.get(name) ?? -1;
    const value = rows[k]?.cells[key];
    if (k < 0 || (key === 'reserve' && value === undefined)) return new Array<number>(problem.periods).fill(0);
    const numbers =
      key === 'on' && Array.isArray(value) ? value.map((on) => (typeof on === 'boolean' ? Number(on) : on)) : value;
    const isRounded = key === 'on' && mode === 'relaxed';
    const values = read
      .series([...path, k, key], numbers, problem.periods, 'cost')
      .map((value) => (isRounded ? Math.round(value) + 0 : value));
    const t = key === 'on' ? values.findIndex((on) => on !== 0 && on !== 1 && !Number.isNaN(on)) : -1;
    if (t >= 0) read.refuse(() => document.place([...path, k, key, t]), `expected 0 or 1, but found ${values[t]}`);
    return values;
  };
  const dispatch = {
    thermals: problem.thermals.map(({ name }) => ({
      on: series(name, 'on'),
      power: series(name, 'power'),
      reserve: series(name, 'reserve'),
    })),
    renewables: problem.renewables.map(({ name }) => series(name, 'power')),
  };
  faults.throwIfAny();
  return dispatch;
}
