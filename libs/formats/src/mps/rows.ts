import { decimalSum, OBJECTIVE } from '@nint/model';
import { asBound, badCoefficient, isCoefficient, isUnreachable, unreachableBound } from '../magnitudes';
import type { ModelDraft } from '../model-draft';
import { quote, unsupported } from '../read-error';
import { ABSENT, NameTable } from '../text/name-table';
import type { Card, Misfit, Section } from './card';
import { SetFilter } from './set-filter';

/** The target of an N row that is not the objective. */
export const DROPPED = -2;

/** The one or two pairs of a row and a value that end a line. One object serves all lines. */
export interface Pairs {
  count: number;
  readonly rows: Int32Array;
  readonly values: Float64Array;
}

/** The ROWS section, and the RHS and RANGES that complete it. A row's id is its position there, N rows included. */
export class Rows implements Section {
  readonly pairs: Pairs = { count: 0, rows: new Int32Array(2), values: new Float64Array(2) };
  /** By id: the row's number in the model, `OBJECTIVE` or `DROPPED`. */
  private readonly targets: number[] = [];
  /** The N rows so far, and the id of the last. */
  private freeRows = 0;
  private lastFree = ABSENT;
  private readonly table = new NameTable();
  private readonly types: string[] = [];
  /** By id, once a section has begun; NaN where the file gives none. */
  private readonly sides = { RHS: [] as number[], RANGES: [] as number[] };

  constructor(private readonly draft: ModelDraft) {}

  read(card: Card): Misfit | undefined {
    const type = card.code(0);
    if (type === 'N' && card.count === 6 && !Number.isNaN(card.number(2) + card.number(5))) {
      return { word: card.text(1), cause: unsupported('multiple objectives', card.text(1)) };
    }
    if (card.count !== 2) return card.wrongShape("a row's type and name");
    if (type.length > 1 || !'NLGE'.includes(type)) {
      return card.misfit(0, (word) => `unknown row type ${word}; expected N, L, G or E`);
    }
    if (this.find(card, 1) !== ABSENT) return card.misfit(1, (word) => `the row ${word} is declared twice`);
    // One N row is the objective, and the others take memory like any row.
    this.draft.builder.checkRows(this.targets.length);
    this.targets.push(type === 'N' ? DROPPED : this.draft.addRow(card.text(1)));
    this.types.push(type);
    const id = card.addTo(this.table, 1);
    if (type === 'N') [this.lastFree, this.freeRows] = [id, this.freeRows + 1];
    return undefined;
  }

  /** Makes the named N row the objective, or else the first. False if there is no such row. */
  chooseObjective(name: string | undefined): boolean {
    const id = name === undefined ? this.types.indexOf('N') : this.named(name);
    if (this.types[id] === 'N') this.targets[id] = OBJECTIVE;
    return this.types[id] === 'N';
  }

  /** N rows mostly come first, and the rows after them need no look-up. */
  targetOf(id: number): number {
    return id > this.lastFree ? id - this.freeRows : this.targets[id];
  }

  find(card: Card, field: number): number {
    return card.findIn(this.table, field);
  }

  named(name: string): number {
    const bytes = Buffer.from(name);
    return this.table.find(bytes, 0, bytes.length);
  }

  /** Fills `pairs` from the fields that start at `from`. */
  readPairs(card: Card, from: number): Misfit | undefined {
    const { pairs } = this;
    pairs.count = 0;
    for (let field = from; field < card.count; field += 2) {
      const id = this.find(card, field);
      if (id === ABSENT) return card.misfit(field, (word) => `the row ${word} is not declared in ROWS`);
      const value = card.number(field + 1);
      if (Number.isNaN(value)) return card.notANumber(field + 1);
      pairs.rows[pairs.count] = id;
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
        if (card.count === 2 && this.find(card, 0) === ABSENT && this.find(card, 1) !== ABSENT) {
          return card.wrongShape('a value at the end');
        }
        const misfit = this.readPairs(card, from);
        if (misfit || (from === 1 && !sets.admits(card, 0))) return misfit;
        for (let k = 0; k < this.pairs.count; k++) this.setSide(card, title, k, from + 2 * k + 1);
        return undefined;
      },
    };
  }

  finish(): void {
    const { builder, warnings } = this.draft;
    this.targets.forEach((target, id) => {
      if (target === DROPPED) warnings.add('N rows other than the objective are left out', this.table.text(id));
      else if (target === OBJECTIVE) builder.offset = 0 - (this.sides.RHS[id] || 0);
      else [builder.rowLower[target], builder.rowUpper[target]] = this.boundsOf(id);
    });
  }

  private boundsOf(id: number): [number, number] {
    const [type, rhs, range = NaN] = [this.types[id], this.sides.RHS[id] || 0, this.sides.RANGES[id]];
    const width = Number.isNaN(range) ? (type === 'E' ? 0 : Infinity) : Math.abs(range);
    const upwards = type === 'G' || (type === 'E' && range > 0);
    if (width === Infinity) return upwards ? [rhs, Infinity] : [-Infinity, rhs];
    return upwards ? [rhs, decimalSum(rhs, width)] : [decimalSum(rhs, -width), rhs];
  }

  private setSide(card: Card, title: 'RHS' | 'RANGES', pair: number, field: number): void {
    const { warnings } = this.draft;
    const [id, value, side] = [this.pairs.rows[pair], this.pairs.values[pair], this.sides[title]];
    const name = (): string => this.table.text(id);
    while (side.length < this.targets.length) side.push(NaN);
    if (!Number.isNaN(side[id])) warnings.add(`Where a row has several entries in ${title}, the last counts`, name());
    side[id] = this.types[id] === 'N' ? value : asBound(value);
    if (this.types[id] !== 'N') {
      if (isUnreachable(...this.boundsOf(id))) throw card.error(card.text(field), unreachableBound(name()));
    } else if (title === 'RANGES') {
      warnings.add('A range on an N row has no effect', name());
    } else if (this.targets[id] === OBJECTIVE && !isCoefficient(value)) {
      throw card.error(card.text(field), badCoefficient(card.text(field), value, `the objective ${quote(name())}`));
    }
  }
}
