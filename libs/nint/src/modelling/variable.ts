import { InputError } from '@nint/model';
import { Expression } from './expression';

const TYPES = ['continuous', 'integer', 'binary', 'semi-continuous', 'semi-integer'] as const;

/** The last two are 0, or else between their bounds. */
export type VariableType = (typeof TYPES)[number];

export interface VariableOptions {
  /** By default `continuous`. */
  readonly type?: VariableType;
  /** By default 0. */
  readonly lower?: number;
  /** By default none, or 1 for a binary. */
  readonly upper?: number;
}

/** A lower bound of +∞, or an upper one of −∞, is a slip rather than a way to say that nothing is allowed. */
export function checkSides(name: string, lower: number, upper: number): void {
  if (typeof lower !== 'number' || typeof upper !== 'number' || !(lower < Infinity && upper > -Infinity))
    throw new InputError(
      `the bounds of ${JSON.stringify(name)} must be numbers, not ${String(lower)} and ${String(upper)}`,
    );
}

export function domainOf(
  name: string,
  { type = 'continuous', lower = 0, upper = Infinity }: VariableOptions,
): Required<VariableOptions> {
  if (!TYPES.includes(type))
    throw new InputError(`the type of ${JSON.stringify(name)} must be one of ${TYPES.join(', ')}`);
  checkSides(name, lower, upper);
  return type === 'binary' ? { type, lower: Math.max(0, lower), upper: Math.min(1, upper) } : { type, lower, upper };
}

export class Variable extends Expression {
  /** A model makes its variables. There may be millions, so those of a family share their domain and their way to a name. */
  constructor(
    private readonly nameAt: (index: number) => string,
    readonly index: number,
    private domain: Required<VariableOptions>,
  ) {
    super();
  }

  get name(): string {
    return this.nameAt(this.index);
  }

  get type(): VariableType {
    return this.domain.type;
  }

  get lower(): number {
    return this.domain.lower;
  }

  get upper(): number {
    return this.domain.upper;
  }

  setBounds(lower: number, upper: number): void {
    checkSides(this.name, lower, upper);
    this.domain = domainOf(this.name, { type: this.type, lower, upper });
  }

  fix(value: number): void {
    this.setBounds(value, value);
  }
}

/** A handle of another model would silently stand for a different variable. */
export function indexIn(variables: readonly Variable[], variable: Variable): number {
  if (variables[variable?.index] !== variable)
    throw new InputError(`the variable ${JSON.stringify(variable?.name)} is not one of this model's`);
  return variable.index;
}
