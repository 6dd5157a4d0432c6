import type { Client } from '@nint/client';
import { modelToJson } from '@nint/formats';
import { InputError, type Model, type OrderedSet, type Sense } from '@nint/model';
import { settingsOf, type SolvedResult, type SolveOptions, type SolveResult, type Values } from '@nint/runtime';
import { solve } from '../solve';
import { Body } from './body';
import { ADDED_PREFIX, compileParts } from './compiler';
import { Constraint } from './constraint';
import { expressionOf, finite, type Operand, type Relation } from './expression';
import { type Axes, Indexed } from './indexed';
import { type ModelResult, readerOf, solvedModel } from './model-result';
import { domainOf, indexIn, Variable, type VariableOptions } from './variable';

/** Later objectives may worsen this one by the larger of its two tolerances. */
export type RankedObjective = ({ readonly minimize: Operand } | { readonly maximize: Operand }) & {
  readonly tolerance?: number;
  readonly absoluteTolerance?: number;
};

export interface ModelSolveOptions extends SolveOptions {
  /** Solves on this server, and not in this process. */
  readonly client?: Client;
}

interface Objective {
  readonly sense: Sense;
  readonly body: Body;
  readonly tolerance: number;
  readonly absoluteTolerance: number;
}

/** An objective that is held gives way by this much more, so that rounding cannot cut off the solution that reached it. */
const ROUNDING = 1e-10;
/** What a later objective is given if the earlier ones have used up the time limit. */
const MIN_SECONDS = 0.001;

/** Results go by name, so no two variables, and no two constraints, may share one. */
class Names {
  private readonly taken = new Set<string>();
  private readonly families = new Set<string>();
  private readonly stems = new Set<string>();

  claim(name: string, isFamily = false): string {
    if (typeof name !== 'string' || name === '' || (isFamily && name.includes('[')))
      throw new InputError(`${JSON.stringify(name)} cannot be a name`);
    const stem = name.slice(0, Math.max(0, name.indexOf('[')));
    const isTaken = this.taken.has(name) || this.families.has(stem) || (isFamily && this.stems.has(name));
    if (isTaken || name.startsWith(ADDED_PREFIX))
      throw new InputError(`the name ${JSON.stringify(name)} is already in use`);
    this.taken.add(name);
    this.stems.add(stem);
    if (isFamily) this.families.add(name);
    return name;
  }

  numbered(letter: string): string {
    let number = this.taken.size + 1;
    while (this.taken.has(letter + number)) number++;
    return this.claim(letter + number);
  }

  release(name: string): void {
    this.taken.delete(name);
  }
}

/** A model that is built from handles, and may be changed and solved again. */
export class EditableModel {
  private readonly allVariables: Variable[] = [];
  private readonly allConstraints = new Set<Constraint>();
  private readonly sets: OrderedSet[] = [];
  private readonly variableNames = new Names();
  private readonly rowNames = new Names();
  private objectives: readonly Objective[] = [];
  private lastValues: Values | undefined;

  constructor(readonly name = 'model') {
    this.minimize(0);
  }

  variable(name?: string, options: VariableOptions = {}): Variable {
    const own = name === undefined ? this.variableNames.numbered('x') : this.variableNames.claim(name);
    return this.addVariable(() => own, domainOf(own, options));
  }

  /** A variable for each combination of keys, named as in `ship[north,ashby]`. */
  variables<Keys extends readonly [unknown, ...unknown[]]>(
    name: string,
    axes: Axes<Keys>,
    options: VariableOptions | ((...keys: Keys) => VariableOptions) = {},
  ): Indexed<Keys, Variable> {
    const first = this.allVariables.length;
    const shared = typeof options === 'function' ? options : domainOf(name, options);
    let nameOf: ((index: number) => string) | undefined;
    return Indexed.of(this.variableNames.claim(name, true), axes, (keys: Keys, at, nameAt) => {
      const domain = typeof shared === 'function' ? domainOf(nameAt(at), shared(...keys)) : shared;
      if (this.allVariables.length !== first + at)
        throw new InputError(`the options of ${JSON.stringify(name)} must not make variables`);
      return this.addVariable((nameOf ??= (index) => nameAt(index - first)), domain);
    });
  }

  add(relation: Relation, name?: string): Constraint {
    return this.addConstraint(this.rowName(name), relation);
  }

  /** A constraint for each combination of keys. */
  constraints<Keys extends readonly [unknown, ...unknown[]]>(
    name: string,
    axes: Axes<Keys>,
    relationOf: (...keys: Keys) => Relation,
  ): Indexed<Keys, Constraint> {
    return Indexed.of(this.rowNames.claim(name, true), axes, (keys: Keys, at, nameAt) =>
      this.addConstraint(nameAt(at), relationOf(...keys)),
    );
  }

  /** A constraint that need hold only where a binary has a value. */
  addIndicator(variable: Variable, value: 0 | 1, relation: Relation, name?: string): Constraint {
    indexIn(this.allVariables, variable);
    if (variable.type !== 'binary' || (value !== 0 && value !== 1))
      throw new InputError(
        `an indicator needs a binary variable and 0 or 1, not ${JSON.stringify(variable.name)} and ${value}`,
      );
    return this.addConstraint(this.rowName(name), relation, { variable, value });
  }

  /** A special ordered set. Of type 1, at most one member is not zero; of type 2, at most two, which are neighbours. */
  addSos(type: 1 | 2, members: Iterable<Variable>, name = `sos${this.sets.length + 1}`): void {
    const variables = Array.from(members, (member) => indexIn(this.allVariables, member));
    if ((type !== 1 && type !== 2) || new Set(variables).size < variables.length)
      throw new InputError(`the set ${JSON.stringify(name)} needs a type of 1 or 2, and members that differ`);
    this.sets.push({ name, type, variables, weights: variables.map((_, k) => k + 1) });
  }

  remove(constraint: Constraint): void {
    if (!this.allConstraints.delete(constraint))
      throw new InputError(`the constraint ${JSON.stringify(constraint.name)} is not in the model`);
    this.rowNames.release(constraint.name);
  }

  minimize(objective: Operand): void {
    this.rank([{ minimize: objective }]);
  }

  maximize(objective: Operand): void {
    this.rank([{ maximize: objective }]);
  }

  /** Optimises each objective in turn, among the solutions that are best for those before it. */
  rank(objectives: readonly RankedObjective[]): void {
    if (objectives.length === 0) throw new InputError('rank needs at least one objective');
    this.objectives = objectives.map(({ tolerance = 0, absoluteTolerance = 0, ...goal }) => {
      if (finite(Math.min(tolerance, absoluteTolerance), 'a tolerance') < 0)
        throw new InputError('a tolerance cannot be negative');
      const [sense, operand] =
        'minimize' in goal ? (['min', goal.minimize] as const) : (['max', goal.maximize] as const);
      return { sense, body: new Body(this.allVariables, expressionOf(operand)), tolerance, absoluteTolerance };
    });
  }

  /** Replaces a variable's linear coefficient in the objective of a rank, from 0. */
  setCost(variable: Variable, cost: number, rank = 0): void {
    if (!this.objectives[rank]) throw new InputError(`the model has no objective of rank ${rank}`);
    this.objectives[rank].body.setCoefficient(variable, cost);
  }

  /** The model as it now stands, with its first objective, for `solve`, `convert`, `check` and `info`. */
  toModel(): Model {
    return this.compile(this.objectives[0], []);
  }

  /** Begins from the last solution. Ranked objectives share the time limit, and the result's figures are the last one's. */
  async solve({ client, ...options }: ModelSolveOptions = {}): Promise<ModelResult> {
    const { objectives } = this;
    const [{ timeLimit }, began] = [settingsOf(options), performance.now()];
    const elapsed = (): number => (performance.now() - began) / 1000;
    const held: Constraint[] = [];
    let best: SolvedResult | undefined;
    for (const [rank, objective] of objectives.entries()) {
      const model = this.compile(objective, held);
      const share = Math.max(MIN_SECONDS, (timeLimit - elapsed()) / (objectives.length - rank));
      const isLast = rank === objectives.length - 1;
      const start = (rank === 0 ? options.start : undefined) ?? this.lastValues;
      const own = {
        ...options,
        start,
        ...(share < Infinity && { timeLimit: share }),
        ...(!isLast && { duals: false, solutions: 1 }),
      };
      const result: SolveResult = await (client ? client.solve({ model: modelToJson(model) }, own) : solve(model, own));
      if (result.values === null) {
        if (!best || result.status === 'unbounded') return result;
        best = { ...best, status: 'feasible', stoppedBy: result.stoppedBy };
        break;
      }
      best = { ...result, status: best?.status === 'feasible' ? 'feasible' : result.status };
      this.lastValues = Object.fromEntries(
        Object.entries(result.values).filter(([name]) => !name.startsWith(ADDED_PREFIX)),
      );
      held.push(holding(objective, result.objective, rank));
    }
    const solved = { ...(best as SolvedResult), seconds: elapsed() };
    return solvedModel(
      solved,
      this.allVariables,
      objectives.map(({ body }) => this.valueOf(body, solved.values)),
    );
  }

  private valueOf(body: Body, values: Record<string, number>): number {
    const reader = readerOf(this.allVariables, values);
    let total = body.constant;
    body.visit(
      (j, coefficient) => (total += coefficient * values[this.allVariables[j].name]),
      (term, weight) => (total += weight * reader.value(term)),
    );
    return total;
  }

  private compile(objective: Objective, held: readonly Constraint[]): Model {
    return compileParts({
      name: this.name,
      variables: this.allVariables,
      constraints: [...this.allConstraints, ...held],
      sets: this.sets,
      objective,
    });
  }

  private rowName(name: string | undefined): string {
    return name === undefined ? this.rowNames.numbered('c') : this.rowNames.claim(name);
  }

  private addVariable(nameAt: (index: number) => string, domain: Required<VariableOptions>): Variable {
    const variable = new Variable(nameAt, this.allVariables.length, domain);
    this.allVariables.push(variable);
    return variable;
  }

  private addConstraint(name: string, relation: Relation, trigger?: Constraint['trigger']): Constraint {
    if (!relation?.expression)
      throw new InputError(`the constraint ${JSON.stringify(name)} must be made by le, ge, eq or between`);
    const constraint = new Constraint(name, new Body(this.allVariables, relation.expression), relation, trigger);
    this.allConstraints.add(constraint);
    return constraint;
  }
}

/** The row that keeps an objective at the value that it has reached. */
function holding({ sense, body, tolerance, absoluteTolerance }: Objective, value: number, rank: number): Constraint {
  const slack = Math.max(absoluteTolerance, Math.max(tolerance, ROUNDING) * Math.abs(value));
  const sides =
    sense === 'min' ? { lower: -Infinity, upper: value + slack } : { lower: value - slack, upper: Infinity };
  return new Constraint(`${ADDED_PREFIX}_rank${rank}`, body, sides);
}

export function createModel(name?: string): EditableModel {
  return new EditableModel(name);
}
