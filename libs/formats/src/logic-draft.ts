import { type Indicator, type Logic, logicOrNone, type OrderedSet, type SemiVariable } from '@nint/model';
import type { LimitedBuilder } from './limited-builder';
import { quote } from './read-error';
import type { Warnings } from './warnings';

/** The parts of a model that its conditions refer to. */
interface DraftParts {
  readonly builder: LimitedBuilder;
  readonly warnings: Warnings;
  readonly variableNames: readonly string[];
  readonly rowNames: readonly string[];
}

/** Makes the error for a cause, at the place where the condition stands. */
export type Blame = (cause: string) => Error;

interface SetDraft extends Pick<OrderedSet, 'name' | 'type'> {
  readonly weights: Map<number, number>;
}

interface IndicatorDraft extends Pick<Indicator, 'variable' | 'value'> {
  readonly blame: Blame;
}

/** The either-or conditions of a model while it is being read. They take their bounds and sides at the end. */
export class LogicDraft {
  private readonly semis = new Set<number>();
  private readonly sets: SetDraft[] = [];
  private readonly indicators = new Map<number, IndicatorDraft>();

  constructor(private readonly draft: DraftParts) {}

  get hasSets(): boolean {
    return this.sets.length > 0;
  }

  makeSemi(variable: number): void {
    this.semis.add(variable);
  }

  openSet(name: string | undefined, type: 1 | 2): void {
    this.draft.builder.checkRows(this.draft.rowNames.length + this.sets.length + 1);
    this.sets.push({ name: name ?? `sos${this.sets.length + 1}`, type, weights: new Map() });
  }

  /** Adds to the last set. With no weight, a member's position is its weight. */
  addMember(variable: number, weight: number | undefined, blame: Blame): void {
    const { name, weights } = this.sets[this.sets.length - 1];
    const member = (): string => quote(this.draft.variableNames[variable]);
    if (weights.has(variable)) throw blame(`${member()} is twice in the set ${quote(name)}`);
    if (!Number.isFinite(weight ?? 0)) throw blame(`the weight of ${member()} in the set ${quote(name)} is not finite`);
    this.draft.builder.countNonzero();
    weights.set(variable, weight ?? weights.size + 1);
  }

  addIndicator(row: number, variable: number, value: number, blame: Blame): void {
    const name = quote(this.draft.rowNames[row]);
    if (value !== 0 && value !== 1) throw blame(`the indicator of the row ${name} must be 0 or 1, not ${value}`);
    if (this.indicators.has(row)) throw blame(`the row ${name} has two indicators`);
    this.indicators.set(row, { variable, value: value === 0 ? 0 : 1, blame });
  }

  /** Moves the bounds and sides that are conditional out of the builder. */
  finish(): Logic | undefined {
    const semis = [...this.semis].sort((a, b) => a - b).flatMap((variable) => this.finishSemi(variable));
    const indicators = Array.from(this.indicators, ([row, indicator]) => this.finishIndicator(row, indicator));
    const sets = this.sets.map((set) => this.finishSet(set));
    return logicOrNone({ semis, sets, indicators: indicators.sort((a, b) => a.row - b.row) });
  }

  /** Where the interval holds 0, or is empty, bounds alone say it all. */
  private finishSemi(variable: number): SemiVariable[] {
    const { builder, warnings, variableNames } = this.draft;
    const [lower, upper] = [builder.lower[variable], builder.upper[variable]];
    const isEmpty = lower > upper;
    if (isEmpty) {
      warnings.add(
        'A semi-continuous variable with its lower bound above its upper can only be 0',
        variableNames[variable],
      );
    }
    builder.lower[variable] = isEmpty ? 0 : Math.min(lower, 0);
    builder.upper[variable] = isEmpty ? 0 : Math.max(upper, 0);
    return !isEmpty && (lower > 0 || upper < 0) ? [{ variable, lower, upper }] : [];
  }

  private finishSet({ name, type, weights }: SetDraft): OrderedSet {
    const members = [...weights].sort((a, b) => a[1] - b[1]);
    if (type === 2 && new Set(weights.values()).size < weights.size) {
      this.draft.warnings.add('Members of an SOS2 set with equal weights keep the order of the file', name);
    }
    return {
      name,
      type,
      variables: members.map(([variable]) => variable),
      weights: members.map(([, weight]) => weight),
    };
  }

  private finishIndicator(row: number, { variable, value, blame }: IndicatorDraft): Indicator {
    const { builder, variableNames, rowNames } = this.draft;
    if (!builder.integer[variable] || builder.lower[variable] < 0 || builder.upper[variable] > 1) {
      throw blame(`${quote(variableNames[variable])} switches the row ${quote(rowNames[row])}, so it must be binary`);
    }
    const indicator = { row, variable, value, lower: builder.rowLower[row], upper: builder.rowUpper[row] };
    builder.rowLower[row] = -Infinity;
    builder.rowUpper[row] = Infinity;
    return indicator;
  }
}
