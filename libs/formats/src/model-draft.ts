import type { Model, Sense } from '@nint/model';
import { spanWarnings } from './coefficient-check';
import { LimitedBuilder } from './limited-builder';
import { LogicDraft } from './logic-draft';
import { Warnings } from './warnings';

/** A model while it is being read: the numbers, their names, and what had to be assumed. */
export class ModelDraft {
  sense: Sense = 'min';
  readonly builder: LimitedBuilder;
  readonly logic: LogicDraft = new LogicDraft(this);
  readonly warnings = new Warnings();
  readonly variableNames: string[] = [];
  readonly rowNames: string[] = [];

  /** `place` says where the reader is, should it cross a limit. */
  constructor(
    public name: string,
    place: () => string = () => name,
  ) {
    this.builder = new LimitedBuilder(place);
  }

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
    const logic = this.logic.finish();
    const problem = { ...this.builder.build(sense === 'max'), ...(logic && { logic }) };
    this.warnOfCrossedBounds('variable', variableNames, problem.lower, problem.upper);
    this.warnOfCrossedBounds('row', rowNames, problem.rowLower, problem.rowUpper);
    const model = { name, sense, variableNames, rowNames, problem, warnings: this.warnings.sentences() };
    return { ...model, warnings: [...model.warnings, ...spanWarnings(model)] };
  }

  private warnOfCrossedBounds(kind: string, names: string[], lower: Float64Array, upper: Float64Array): void {
    for (let k = 0; k < names.length; k++) {
      if (lower[k] > upper[k]) {
        this.warnings.add(`The model is infeasible, since a ${kind} has its lower bound above its upper`, names[k]);
      }
    }
  }
}
