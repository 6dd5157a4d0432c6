import { asBound, isUnreachable, unreachableBound } from '../magnitudes';
import type { ModelDraft } from '../model-draft';
import { ABSENT } from '../text/name-table';
import type { Card, Misfit, Section } from './card';
import type { Columns } from './columns';
import { SetFilter } from './set-filter';

/** What a bound type sets; `value` stands for the number on the line. */
interface BoundType {
  readonly lower?: number | 'value';
  readonly upper?: number | 'value';
  readonly integer?: true;
  /** The variable may also be 0. With no value on the line, its upper bound stays as it is. */
  readonly semi?: true;
}

const BOUND_TYPES = new Map<string, BoundType>([
  ['LO', { lower: 'value' }],
  ['UP', { upper: 'value' }],
  ['FX', { lower: 'value', upper: 'value' }],
  ['FR', { lower: -Infinity, upper: Infinity }],
  ['MI', { lower: -Infinity }],
  ['PL', { upper: Infinity }],
  ['BV', { lower: 0, upper: 1, integer: true }],
  ['LI', { lower: 'value', integer: true }],
  ['UI', { upper: 'value', integer: true }],
  ['SC', { upper: 'value', semi: true }],
  ['SI', { upper: 'value', semi: true, integer: true }],
]);
const LOWER_GIVEN = 1;
const UPPER_GIVEN = 2;

/** The BOUNDS section, and the defaults that depend on what it leaves out. */
export class Bounds implements Section {
  private readonly given: number[] = [];
  private readonly sets: SetFilter;

  constructor(
    private readonly draft: ModelDraft,
    private readonly columns: Columns,
  ) {
    this.sets = new SetFilter('BOUNDS', draft.warnings);
  }

  read(card: Card): Misfit | undefined {
    const code = card.code(0);
    const type = BOUND_TYPES.get(code);
    if (!type) return card.misfit(0, (quoted) => `unknown bound type ${quoted}`);
    const needsValue = !type.semi && (type.lower === 'value' || type.upper === 'value');
    if (card.count < (needsValue ? 3 : 2) || card.count > 4) {
      return card.wrongShape(`a bound type, a set name and a column${needsValue ? ' with a value' : ''}`);
    }
    const field = needsValue || this.hasIdleValue(card) ? card.count - 2 : card.count - 1;
    const value = field + 1 < card.count ? card.number(field + 1) : undefined;
    if (Number.isNaN(value)) return card.notANumber(field + 1);
    let column = this.columns.find(card, field);
    if (column === ABSENT && field === 1) return card.misfit(1, (name) => `the column ${name} is not in COLUMNS`);
    if (field === 2 && !this.sets.admits(card, 1)) return undefined;
    if (column === ABSENT) {
      column = this.columns.add(card, field);
      this.draft.warnings.add(
        'A name that is in BOUNDS but not in COLUMNS is taken as a new variable',
        card.text(field),
      );
    }
    const { lower, upper } = this.draft.builder;
    this.apply(type, column, asBound(value ?? upper[column]));
    if (isUnreachable(lower[column], upper[column])) {
      throw card.error(card.text(field + 1), unreachableBound(card.text(field)));
    }
    return undefined;
  }

  finish(): void {
    const { builder, warnings, variableNames } = this.draft;
    variableNames.forEach((name, column) => {
      const given = this.given[column] ?? 0;
      if (given === 0 && builder.integer[column]) {
        builder.upper[column] = 1;
        warnings.add('Integer variables with no entry in BOUNDS are taken as binary', name);
      } else if (given === UPPER_GIVEN && builder.upper[column] < 0) {
        builder.lower[column] = -Infinity;
        warnings.add('A negative upper bound with no lower bound makes the lower bound -infinity', name);
      }
    });
  }

  /** A type that needs no value may still have one, as in `BV x 1`, which has as many fields as `BV set x`. */
  private hasIdleValue(card: Card): boolean {
    if (card.count !== 3) return card.count === 4;
    return this.columns.find(card, 2) === ABSENT && !Number.isNaN(card.number(2));
  }

  private apply({ lower, upper, integer, semi }: BoundType, column: number, value: number): void {
    const { builder } = this.draft;
    while (this.given.length <= column) this.given.push(0);
    if (lower !== undefined) {
      builder.lower[column] = lower === 'value' ? value : lower;
      this.given[column] |= LOWER_GIVEN;
    }
    if (upper !== undefined) {
      builder.upper[column] = upper === 'value' ? value : upper;
      this.given[column] |= UPPER_GIVEN;
    }
    if (integer) builder.integer[column] = true;
    if (semi) this.draft.logic.makeSemi(column);
    if (semi && value === 0) {
      const sentence = 'A semi-continuous bound of 0 is an upper bound of 0, where lp_solve would read none';
      this.draft.warnings.add(sentence, this.draft.variableNames[column]);
    }
  }
}
