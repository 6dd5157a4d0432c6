import { quote } from '@nint/formats';
import { kept } from '@nint/numerics';
import { byId } from '@nint/tables';
import type { Budget, Resource } from '../shop';
import { numbered, type Reading } from './reading';
import type { RowOf } from './tables';

export interface ResourceList {
  readonly rows: readonly RowOf<'resources'>[];
  readonly resources: readonly Pick<Resource, 'id' | 'name' | 'capacity' | 'initialFamily'>[];
  readonly byId: ReadonlyMap<string, number>;
  /** The resources that an id or a group stands for. */
  readonly groups: ReadonlyMap<string, readonly number[]>;
  readonly budgets: readonly Budget[];
  readonly budgetsById: ReadonlyMap<string, number>;
}

export function readResources(reading: Reading): ResourceList {
  const rows = byId(reading.table('resources'), 'resource');
  const groups = new Map([...rows.keys()].map((id, r) => [id, [r]]));
  const resources = [...rows].map(([id, row], r) => {
    for (const group of row.items('groups') ?? []) {
      if (!rows.has(group)) kept(groups, group, () => []).push(r);
      else if (group !== id)
        row.refuse('groups', `${quote(group)} is the id of a resource, so a group needs another name`);
    }
    const name = row.text('name');
    return {
      id,
      ...(name && { name }),
      capacity: row.number('capacity') ?? 1,
      initialFamily: reading.family(row.text('initialFamily')),
    };
  });
  const budgets = [...byId(reading.table('budgets'), 'budget')].map(([id, row]) => ({
    id,
    limit: row.number('limit') ?? 0,
  }));
  return {
    rows: [...rows.values()],
    resources,
    byId: numbered(rows.keys()),
    groups,
    budgets,
    budgetsById: numbered(budgets.map(({ id }) => id)),
  };
}
