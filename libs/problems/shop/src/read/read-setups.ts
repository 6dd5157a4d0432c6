import { quote } from '@nint/formats';
import { kept } from '@nint/numerics';
import { NONE } from '../shop';
import type { ResourceList } from './read-resources';
import type { Reading } from './reading';
import type { RowOf } from './tables';

/** A table of setups has an entry for each pair of families. */
const MAX_FAMILIES = 2000;

interface Change {
  readonly from: readonly number[] | null;
  readonly to: readonly number[] | null;
  readonly time: number;
  /** A row that names more overrides one that names less. */
  readonly rank: number;
}

function tableOf(changes: readonly Change[], count: number): Int32Array {
  const [table, all] = [new Int32Array(count * count), [...Array(count).keys()]];
  for (const { from, to, time } of changes.toSorted((a, b) => a.rank - b.rank)) {
    for (const a of from ?? all)
      for (const b of to ?? all) if (a !== b || (from?.length === 1 && to?.length === 1)) table[a * count + b] = time;
  }
  return table;
}

/** The tables of setup times, and each resource's place among them. Machines with the same rows share a table. */
export function readSetups(
  reading: Reading,
  list: ResourceList,
  machines: ReadonlySet<number>,
): { setups: Int32Array[]; setupsOf: number[] } {
  const { families, warnings } = reading;
  const rows = reading.table('setups');
  const unused = new Set<string>();
  // A factory's table covers all its families, whichever of them this week's orders have.
  const familiesIn = (row: RowOf<'setups'>, column: 'from' | 'to'): number[] | null =>
    row
      .items(column, (text) => reading.knownFamily(text) !== undefined)
      ?.flatMap((name) => {
        const family = reading.knownFamily(name);
        if (family === undefined) unused.add(name);
        return family ?? [];
      }) ?? null;
  const rowsOf = list.resources.map((): number[] => []);
  const changes = rows.map((row, k): Change => {
    const named = row.allNamed('resource', 'resource', list.groups)?.flat();
    for (const r of named ?? machines) {
      if (list.resources[r].capacity === 1) rowsOf[r].push(k);
      else if (named)
        row.refuse(
          'resource',
          `only a resource of capacity 1 can have setups, and ${quote(list.resources[r].id)} has ${list.resources[r].capacity}`,
        );
    }
    const [from, to] = [familiesIn(row, 'from'), familiesIn(row, 'to')];
    return {
      from,
      to,
      time: reading.times.span(row, 'time') ?? 0,
      rank: 2 * (Number(!!from) + Number(!!to)) + Number(!!named),
    };
  });
  if (unused.size > 0)
    warnings.push(
      `The setups name families that no task has: ${[...unused]
        .slice(0, 10)
        .map((name) => quote(name))
        .join(', ')}.`,
    );
  const isTooLarge = rows.length > 0 && families.length > MAX_FAMILIES;
  if (isTooLarge) rows[0].refuse(undefined, `there are ${families.length} families, and the most is ${MAX_FAMILIES}`);
  const [setups, known]: [Int32Array[], Map<string, number>] = [[], new Map()];
  const setupsOf = rowsOf.map((own) =>
    own.length === 0 || families.length === 0 || isTooLarge
      ? NONE
      : kept(
          known,
          own.join(),
          () =>
            setups.push(
              tableOf(
                own.map((k) => changes[k]),
                families.length,
              ),
            ) - 1,
        ),
  );
  return { setups, setupsOf };
}
