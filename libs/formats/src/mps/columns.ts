import { badCoefficient, isCoefficient } from '../magnitudes';
import type { ModelDraft } from '../model-draft';
import { quote } from '../read-error';
import { ABSENT, NameTable } from '../text/name-table';
import type { Card, Misfit, Section } from './card';
import { DROPPED, type Rows } from './rows';

const MARKER = /^(['"]?)MARKER\1$/i;

export function setTypeOf(code: string): 1 | 2 | undefined {
  return code === 'S1' ? 1 : code === 'S2' ? 2 : undefined;
}

/** The COLUMNS section: the variables, their linear terms, and the markers around integers and sets. */
export class Columns implements Section {
  private readonly table = new NameTable();
  private current = ABSENT;
  private betweenMarkers = false;
  private inSet = false;
  /** The rows of the current column, to notice repeats; there can be none while they ascend. */
  private readonly entered: number[] = [];
  private enteredCount = 0;
  private ascends = true;

  constructor(
    private readonly draft: ModelDraft,
    private readonly rows: Rows,
  ) {}

  read(card: Card): Misfit | undefined {
    const misfit = this.readEntries(card);
    return misfit && card.count >= 2 && MARKER.test(card.text(card.count - 2)) ? this.readMarker(card) : misfit;
  }

  /** Ends the current column. */
  end(): void {
    const rows = this.ascends ? [] : new Int32Array(this.entered.slice(0, this.enteredCount)).sort();
    if (rows.some((row, k) => k > 0 && row === rows[k - 1])) {
      const { warnings, variableNames } = this.draft;
      warnings.add('Repeated entries of a column in one row are added up', variableNames[this.current]);
    }
    this.enteredCount = 0;
    this.ascends = true;
  }

  find(card: Card, field: number): number {
    return card.findIn(this.table, field);
  }

  add(card: Card, field: number): number {
    card.addTo(this.table, field);
    return this.draft.addVariable(card.text(field));
  }

  private readEntries(card: Card): Misfit | undefined {
    const from = card.count % 2;
    const named = from === 1 || (this.current !== ABSENT && card.repeatsName());
    if (card.count < 2 || card.count > 5 || !named)
      return card.wrongShape('a column, then one or two rows with values');
    const misfit = this.rows.readPairs(card, from);
    if (misfit) return misfit;
    if (from === 1 && (this.current === ABSENT || !card.isEntry(this.table, this.current, 0))) this.enter(card);

    const { builder, variableNames } = this.draft;
    const { count, rows, values } = this.rows.pairs;
    const { current: column, entered } = this;
    if (this.betweenMarkers) builder.integer[column] = true;
    for (let k = 0; k < count; k++) {
      const target = this.rows.targetOf(rows[k]);
      if (target === DROPPED) continue;
      if (!isCoefficient(values[k])) {
        const word = card.text(from + 2 * k + 1);
        throw card.error(word, badCoefficient(word, values[k], quote(variableNames[column])));
      }
      if (this.enteredCount > 0 && entered[this.enteredCount - 1] >= target) this.ascends = false;
      entered[this.enteredCount++] = target;
      builder.addLinear(target, column, values[k]);
    }
    return undefined;
  }

  private enter(card: Card): void {
    this.end();
    const known = this.find(card, 0);
    if (known !== ABSENT)
      this.draft.warnings.add('A column stands in several places, and its entries are added up', card.text(0));
    this.current = known === ABSENT ? this.add(card, 0) : known;
    if (this.inSet) this.draft.logic.addMember(this.current, undefined, (cause) => card.error(card.text(0), cause));
  }

  private readMarker(card: Card): Misfit | undefined {
    const word = card.text(card.count - 1);
    const kind = word.replace(/['"]/g, '').toUpperCase();
    if (kind === 'SOSORG' || kind === 'SOSEND') return this.markSet(card, kind === 'SOSORG');
    if (kind !== 'INTORG' && kind !== 'INTEND') {
      return { word, cause: `unknown marker ${quote(word)}; expected 'INTORG' or 'INTEND'` };
    }
    this.betweenMarkers = kind === 'INTORG';
    return undefined;
  }

  /** `[S1 | S2] name 'MARKER' 'SOSORG'`; the columns up to 'SOSEND' are the members, in their order. */
  private markSet(card: Card, opens: boolean): Misfit | undefined {
    const type = card.count > 3 ? setTypeOf(card.code(0)) : 1;
    if (opens && !type) return card.misfit(0, (word) => `unknown set type ${word}; expected S1 or S2`);
    if (opens && type) this.draft.logic.openSet(card.count > 2 ? card.text(card.count - 3) : undefined, type);
    this.inSet = opens;
    return undefined;
  }
}
