import type { ModelDraft } from '../model-draft';
import { blameAt, quote } from '../read-error';
import { ABSENT } from '../text/name-table';
import type { Card, Misfit, Section } from './card';
import { type Columns, setTypeOf } from './columns';
import type { Rows } from './rows';

/**
 * SOS, or SETS. A set opens with `S1 [SOS] [name] [priority]`. A member is `column [weight]`, `column:weight`, or
 * `set column weight`, as lp_solve and Xpress write it.
 */
export class SetSection implements Section {
  private isOpen = false;
  /** What a member may call its set. */
  private names: string[] = [];

  constructor(
    private readonly draft: ModelDraft,
    private readonly columns: Columns,
  ) {}

  read(card: Card): Misfit | undefined {
    const type = setTypeOf(card.code(0));
    return type && !this.isMember(card) ? this.open(card, type) : this.readMember(card);
  }

  /** A column or a set may be called S1 too. */
  private isMember(card: Card): boolean {
    if (!this.isOpen || card.count < 2 || Number.isNaN(card.number(card.count - 1))) return false;
    const isColumn = this.columns.find(card, card.count - 2) !== ABSENT;
    return isColumn && (card.count === 2 || (card.count === 3 && this.names.includes(card.text(0))));
  }

  private open(card: Card, type: 1 | 2): Misfit | undefined {
    if (card.count > 4) return card.wrongShape("a set's type and name");
    const field = card.count > 2 && card.code(1) === 'SOS' ? 2 : 1;
    const name = field < card.count ? card.text(field) : undefined;
    this.draft.logic.openSet(name, type);
    this.names = name === undefined ? [] : [name, card.text(1)];
    this.isOpen = true;
    return undefined;
  }

  private readMember(card: Card): Misfit | undefined {
    if (!this.isOpen) return card.wrongShape('S1 or S2, and the name of a set');
    if (card.count > 3) return card.wrongShape('a column with its weight');
    if (card.count === 1 && this.columns.find(card, 0) === ABSENT) card.splitAtLast(':');
    const namesSet = card.count === 3 || (card.count === 2 && this.isSetAndColumn(card));
    if (namesSet && !this.names.includes(card.text(0))) {
      return card.misfit(0, (word) => `${word} is not the set that is open; list each set's members right after it`);
    }
    const field = Number(namesSet);
    const column = this.columns.find(card, field);
    if (column === ABSENT) return card.misfit(field, (word) => `the column ${word} is not in COLUMNS`);
    const weight = field + 1 < card.count ? card.number(field + 1) : undefined;
    if (Number.isNaN(weight)) return card.notANumber(field + 1);
    this.draft.logic.addMember(column, weight, (cause) => card.error(card.text(field), cause));
    return undefined;
  }

  private isSetAndColumn(card: Card): boolean {
    return Number.isNaN(card.number(1)) && this.columns.find(card, 1) !== ABSENT;
  }
}

/** INDICATORS: `IF row column value`. */
export function indicatorSection(draft: ModelDraft, rows: Rows, columns: Columns): Section {
  return {
    read(card) {
      if (card.count !== 4 || card.code(0) !== 'IF') return card.wrongShape('IF, a row, a column, and 0 or 1');
      const [id, column, value] = [rows.find(card, 1), columns.find(card, 2), card.number(3)];
      if (id === ABSENT) return card.misfit(1, (word) => `the row ${word} is not declared in ROWS`);
      if (column === ABSENT) return card.misfit(2, (word) => `the column ${word} is not in COLUMNS`);
      if (Number.isNaN(value)) return card.notANumber(3);
      if (rows.targetOf(id) < 0)
        throw card.error(card.text(1), `the N row ${quote(card.text(1))} can have no indicator`);
      draft.logic.addIndicator(rows.targetOf(id), column, value, blameAt(card.file, card.line, card.text(2)));
      return undefined;
    },
  };
}
