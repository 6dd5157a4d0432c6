import { type Model, ProblemBuilder, type Sense } from '@nint/model';
import { Warnings } from './warnings';

/** A model while it is being read: the numbers, their names, and what had to be assumed. */
export class ModelDraft {
  sense: Sense = 'min';
  readonly builder = new ProblemBuilder();
  readonly warnings = new Warnings();
  readonly variableNames: string[] = [];
  readonly rowNames: string[] = [];

  constructor(public name: string) {}

  addVariable(name: string, lower = 0, upper = Infinity, integer = false): number {
    this.variableNames.push(name);
    return this.builder.addVariable(lower, upper, integer);
  }

  addRow(name: string | undefined, lower = -Infinity, upper = Infinity): number {
    this.rowNames.push(name ?? `c${this.rowNames.length + 1}`);
    return this.builder.addRow(lower, upper);
  }

  /** Keeps bounds that are tighter than 0 and 1. */
  makeBinary(variable: number): void {
    const { lower, upper, integer } = this.builder;
    lower[variable] = Math.max(lower[variable], 0);
    upper[variable] = Math.min(upper[variable], 1);
    integer[variable] = true;
  }

  finish(): Model {
    const { name, sense, variableNames, rowNames } = this;
    const problem = this.builder.build(sense === 'max');
    this.warnOfCrossedBounds('variable', variableNames, problem.lower, problem.upper);
    this.warnOfCrossedBounds('row', rowNames, problem.rowLower, problem.rowUpper);
    return { name, sense, variableNames, rowNames, problem, warnings: this.warnings.sentences() };
  }

  private warnOfCrossedBounds(kind: string, names: string[], lower: Float64Array, upper: Float64Array): void {
    for (let k = 0; k < names.length; k++) {
      if (lower[k] > upper[k]) {
        this.warnings.add(`The model is infeasible, since a ${kind} has its lower bound above its upper`, names[k]);
      }
    }
  }
}
