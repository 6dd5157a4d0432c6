import { OBJECTIVE } from '@nint/model';
import { asBound, badCoefficient, isCoefficient, isUnreachable, unreachableBound } from '../magnitudes';
import type { ModelDraft } from '../model-draft';
import { quote, unsupported } from '../read-error';
import { ABSENT, NameTable } from '../text/name-table';
import type { Card, Misfit, Section } from './card';
import { SetFilter } from './set-filter';

/** The target of an N row that is not the objective. */
export const DROPPED = -2;

export interface Row {
  readonly name: string;
  readonly type: string;
  /** The row's number in the model, `OBJECTIVE` or `DROPPED`. */
  target: number;
  rhs: number | undefined;
  range: number | undefined;
  /** The last column with an entry here, to notice repeats. */
  lastColumn: number;
}

/** The one or two pairs of a row and a value that end a line. One object serves all lines. */
export interface Pairs {
  count: number;
  readonly rows: Row[];
  readonly values: Float64Array;
}

function boundsOf({ type, rhs = 0, range }: Row): [number, number] {
  const width = Math.abs(range ?? (type === 'E' ? 0 : Infinity));
  const upwards = type === 'G' || (type === 'E' && (range ?? 0) > 0);
  if (width === Infinity) return upwards ? [rhs, Infinity] : [-Infinity, rhs];
  return upwards ? [rhs, rhs + width] : [rhs - width, rhs];
}

/** The ROWS section, and the RHS and RANGES that complete it. */
export class Rows implements Section {
  readonly pairs: Pairs = { count: 0, rows: [], values: new Float64Array(2) };
  private readonly table = new NameTable();
  private readonly rows: Row[] = [];

  constructor(private readonly draft: ModelDraft) {}

  read(card: Card): Misfit | undefined {
    const type = card.text(0).toUpperCase();
    if (type === 'N' && card.count === 6 && !Number.isNaN(card.number(2) + card.number(5))) {
      return { word: card.text(1), cause: unsupported('multiple objectives', card.text(1)) };
    }
    if (card.count !== 2) return card.wrongShape("a row's type and name");
    if (!/^[NLGE]$/.test(type)) return card.misfit(0, (word) => `unknown row type ${word}; expected N, L, G or E`);
    if (this.find(card, 1)) return card.misfit(1, (word) => `the row ${word} is declared twice`);
    const name = card.text(1);
    const target = type === 'N' ? DROPPED : this.draft.addRow(name);
    card.addTo(this.table, 1);
    this.rows.push({ name, type, target, rhs: undefined, range: undefined, lastColumn: ABSENT });
    return undefined;
  }

  /** Makes the named N row the objective, or else the first. False if there is no such row. */
  chooseObjective(name: string | undefined): boolean {
    const objective = this.rows.find((row) => row.type === 'N' && (name === undefined || row.name === name));
    if (objective) objective.target = OBJECTIVE;
    return objective !== undefined;
  }

  find(card: Card, field: number): Row | undefined {
    const id = card.findIn(this.table, field);
    return id === ABSENT ? undefined : this.rows[id];
  }

  named(name: string): Row | undefined {
    const bytes = Buffer.from(name);
    return this.rows[this.table.find(bytes, 0, bytes.length)];
  }

  /** Fills `pairs` from the fields that start at `from`. */
  readPairs(card: Card, from: number): Misfit | undefined {
    const { pairs } = this;
    pairs.count = 0;
    for (let field = from; field < card.count; field += 2) {
      const row = this.find(card, field);
      if (!row) return card.misfit(field, (word) => `the row ${word} is not declared in ROWS`);
      const value = card.number(field + 1);
      if (Number.isNaN(value)) return card.notANumber(field + 1);
      pairs.rows[pairs.count] = row;
      pairs.values[pairs.count++] = value;
    }
    return undefined;
  }

  sideSection(title: 'RHS' | 'RANGES'): Section {
    const sets = new SetFilter(title, this.draft.warnings);
    return {
      read: (card) => {
        if (card.count < 2 || card.count > 5) return card.wrongShape('a set name, then one or two rows with values');
        const from = card.count % 2;
        if (card.count === 2 && !this.find(card, 0) && this.find(card, 1)) return card.wrongShape('a value at the end');
        const misfit = this.readPairs(card, from);
        if (misfit || (from === 1 && !sets.admits(card, 0))) return misfit;
        for (let k = 0; k < this.pairs.count; k++) this.setSide(card, title, k, from + 2 * k + 1);
        return undefined;
      },
    };
  }

  finish(): void {
    const { builder, warnings } = this.draft;
    for (const row of this.rows) {
      if (row.target === DROPPED) warnings.add('N rows other than the objective are left out', row.name);
      else if (row.target === OBJECTIVE) builder.offset = 0 - (row.rhs ?? 0);
      else [builder.rowLower[row.target], builder.rowUpper[row.target]] = boundsOf(row);
    }
  }

  private setSide(card: Card, title: 'RHS' | 'RANGES', pair: number, field: number): void {
    const { warnings } = this.draft;
    const row = this.pairs.rows[pair];
    const value = this.pairs.values[pair];
    const side = title === 'RHS' ? 'rhs' : 'range';
    if (row[side] !== undefined) warnings.add(`Where a row has several entries in ${title}, the last counts`, row.name);
    row[side] = row.type === 'N' ? value : asBound(value);
    if (row.type !== 'N') {
      if (isUnreachable(...boundsOf(row))) throw card.error(card.text(field), unreachableBound(row.name));
    } else if (side === 'range') {
      warnings.add('A range on an N row has no effect', row.name);
    } else if (row.target === OBJECTIVE && !isCoefficient(value)) {
      throw card.error(card.text(field), badCoefficient(card.text(field), value, `the objective ${quote(row.name)}`));
    }
  }
}
