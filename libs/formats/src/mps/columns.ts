import { badCoefficient, isCoefficient } from '../magnitudes';
import type { ModelDraft } from '../model-draft';
import { quote, unsupported } from '../read-error';
import { ABSENT, NameTable } from '../text/name-table';
import type { Card, Misfit, Section } from './card';
import { DROPPED, type Rows } from './rows';

const MARKER = /^(['"]?)MARKER\1$/i;

/** The COLUMNS section: the variables, their linear terms, and the markers around the integers. */
export class Columns implements Section {
  private readonly table = new NameTable();
  private current = ABSENT;
  private betweenMarkers = false;

  constructor(
    private readonly draft: ModelDraft,
    private readonly rows: Rows,
  ) {}

  read(card: Card): Misfit | undefined {
    const misfit = this.readEntries(card);
    return misfit && card.count >= 2 && MARKER.test(card.text(card.count - 2)) ? this.readMarker(card) : misfit;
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

    const { builder, warnings, variableNames } = this.draft;
    const { count, rows, values } = this.rows.pairs;
    const column = this.current;
    if (this.betweenMarkers) builder.integer[column] = true;
    for (let k = 0; k < count; k++) {
      const row = rows[k];
      if (row.target === DROPPED) continue;
      if (!isCoefficient(values[k])) {
        const word = card.text(from + 2 * k + 1);
        throw card.error(word, badCoefficient(word, values[k], quote(variableNames[column])));
      }
      if (row.lastColumn === column) {
        warnings.add('Repeated entries of a column in one row are added up', variableNames[column]);
      }
      row.lastColumn = column;
      builder.addLinear(row.target, column, values[k]);
    }
    return undefined;
  }

  private enter(card: Card): void {
    const known = this.find(card, 0);
    this.current = known === ABSENT ? this.add(card, 0) : known;
  }

  private readMarker(card: Card): Misfit | undefined {
    const word = card.text(card.count - 1);
    const kind = word.replace(/['"]/g, '').toUpperCase();
    if (kind === 'SOSORG' || kind === 'SOSEND') throw card.error(word, unsupported('SOS sets', word));
    if (kind !== 'INTORG' && kind !== 'INTEND') {
      return { word, cause: `unknown marker ${quote(word)}; expected 'INTORG' or 'INTEND'` };
    }
    this.betweenMarkers = kind === 'INTORG';
    return undefined;
  }
}
