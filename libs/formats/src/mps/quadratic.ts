import { badCoefficient, isCoefficient } from '../magnitudes';
import type { ModelDraft } from '../model-draft';
import { quote } from '../read-error';
import { ABSENT } from '../text/name-table';
import type { Card, Misfit, Section } from './card';
import type { Columns } from './columns';
import { DROPPED } from './rows';

export type QuadraticTitle = 'QUADOBJ' | 'QMATRIX' | 'QSECTION' | 'QCMATRIX';

/**
 * A matrix Q for the objective or a row:
 *
 *     QUADOBJ    ½·xᵀQx, one triangle listed        QMATRIX    ½·xᵀQx, both listed
 *     QSECTION   ½·xᵀQx, either way                 QCMATRIX   xᵀQx, both listed
 */
export class QuadraticSection implements Section {
  private readonly first: number[] = [];
  private readonly second: number[] = [];
  private readonly value: number[] = [];
  private above = 0;
  private below = 0;

  constructor(
    private readonly draft: ModelDraft,
    private readonly columns: Columns,
    private readonly title: QuadraticTitle,
    private readonly target: number,
  ) {}

  read(card: Card): Misfit | undefined {
    if (card.count !== 3) return card.wrongShape('two columns and a value');
    const a = this.columns.find(card, 0);
    const b = this.columns.find(card, 1);
    if (a === ABSENT || b === ABSENT) {
      return card.misfit(a === ABSENT ? 0 : 1, (word) => `the column ${word} is not in COLUMNS`);
    }
    const value = card.number(2);
    if (!isCoefficient(value)) {
      return { word: card.text(2), cause: badCoefficient(card.text(2), value, quote(card.text(0))) };
    }
    this.first.push(a);
    this.second.push(b);
    this.draft.builder.checkWaiting(this.value.push(value));
    if (a < b) this.above++;
    if (a > b) this.below++;
    return undefined;
  }

  end(): void {
    if (this.target === DROPPED) return;
    const { first, second, value } = this;
    const onDiagonal = this.title === 'QCMATRIX' ? 1 : 0.5;
    const offDiagonal = this.listsOneTriangle() ? 2 * onDiagonal : onDiagonal;
    for (let k = 0; k < value.length; k++) {
      const factor = first[k] === second[k] ? onDiagonal : offDiagonal;
      this.draft.builder.addProduct(this.target, first[k], second[k], factor * value[k]);
    }
  }

  private listsOneTriangle(): boolean {
    const { title } = this;
    if (title === 'QCMATRIX' || this.above + this.below === 0) return false;
    const { warnings } = this.draft;
    const mirrored = this.isMirrored();
    if (title === 'QMATRIX') {
      if (!mirrored) warnings.add('QMATRIX is not symmetric; it is taken as written, with no entries mirrored');
      return false;
    }
    if (!mirrored) return true;
    if (title === 'QUADOBJ') warnings.add('QUADOBJ lists both triangles where one is expected; they are added up');
    else warnings.add('QSECTION lists both triangles, and is taken as the whole matrix');
    return title === 'QUADOBJ';
  }

  /** Whether Q = Qᵀ as listed. */
  private isMirrored(): boolean {
    if (this.above !== this.below) return false;
    const { first, second, value } = this;
    const width = this.draft.variableNames.length;
    const unmatched = new Map<number, number>();
    for (let k = 0; k < value.length; k++) {
      const pair = Math.min(first[k], second[k]) * width + Math.max(first[k], second[k]);
      const difference = (unmatched.get(pair) ?? 0) + Math.sign(first[k] - second[k]) * value[k];
      if (difference === 0) unmatched.delete(pair);
      else unmatched.set(pair, difference);
    }
    return unmatched.size === 0;
  }
}
