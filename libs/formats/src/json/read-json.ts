import { type Model, OBJECTIVE } from '@nint/model';
import { modelFromAnnealerJson } from '../annealing/read-qubo';
import { ExpressionReader } from '../expression/expression-reader';
import { type FormatReader, nameFromFile } from '../format';
import { asBound, isCoefficient, isUnreachable, unreachableBound } from '../magnitudes';
import { ModelDraft } from '../model-draft';
import { quote } from '../read-error';
import { LONGEST_PIECE, tooLong } from '../text/text-blocks';
import { JsonFault, type JsonPath, unexpected } from './json-fault';
import type { JsonBound, JsonConstraint, JsonModel, JsonSet, JsonTerms, JsonVariable } from './json-model';
import { interpretJson } from './json-text';
import { validated } from './schema';
import { suggestion } from './suggest';

function boundValue(bound: JsonBound, open: number): number {
  if (typeof bound === 'string') return bound.startsWith('-') ? -Infinity : Infinity;
  return asBound(bound ?? open);
}

function interval(path: JsonPath, name: string, lower: JsonBound, upper: JsonBound): [number, number] {
  const bounds: [number, number] = [boundValue(lower, -Infinity), boundValue(upper, Infinity)];
  if (isUnreachable(...bounds)) throw new JsonFault(path, name, unreachableBound(name));
  return bounds;
}

/** Turns a definition of the right shape into a model, and checks its names and numbers on the way. */
class Translation {
  private readonly draft: ModelDraft;
  /** By composed name, since an accent has two spellings that look alike. */
  private readonly variables = new Map<string, number>();
  private readonly expressions: ExpressionReader;

  constructor(file: string) {
    this.draft = new ModelDraft(nameFromFile(file), () => file);
    this.expressions = new ExpressionReader(this.draft.builder, {
      names: this.draft.variableNames,
      numberOf: (variable) => this.variables.get(variable.normalize()),
    });
  }

  model({ name, variables, objective = {}, constraints = [], sos = [] }: JsonModel): Model {
    const { draft } = this;
    draft.name = name ?? draft.name;
    draft.sense = objective.sense ?? 'min';
    variables.forEach((variable, k) => this.addVariable(['variables', k], variable));
    this.addTerms(['objective'], OBJECTIVE, objective);
    constraints.forEach((constraint, k) => this.addConstraint(['constraints', k], constraint));
    sos.forEach((set, k) => this.addSet(['sos', k], set));
    return draft.finish();
  }

  private addVariable(path: JsonPath, { name, type, lower = 0, upper = null }: JsonVariable): void {
    if (this.variables.has(name.normalize())) {
      throw new JsonFault([...path, 'name'], name, `the variable ${quote(name)} is declared twice`);
    }
    const isInteger = type === 'integer' || type === 'semi-integer';
    const variable = this.draft.addVariable(name, ...interval(path, name, lower, upper), isInteger);
    if (type?.startsWith('semi')) this.draft.logic.makeSemi(variable);
    if (type === 'binary') this.draft.makeBinary(variable);
    this.variables.set(name.normalize(), variable);
  }

  private addConstraint(path: JsonPath, constraint: JsonConstraint): void {
    const { builder, rowNames, warnings } = this.draft;
    const { lower = null, upper = null } = constraint;
    const row = this.draft.addRow(constraint.name);
    [builder.rowLower[row], builder.rowUpper[row]] = interval(path, rowNames[row], lower, upper);
    if (lower === null && upper === null) {
      warnings.add('A constraint with neither "lower" nor "upper" has no effect', rowNames[row]);
    }
    this.addTerms(path, row, constraint);
    if (!constraint.indicator) return;
    const { variable: name, value = 1 } = constraint.indicator;
    const place = (): JsonPath => [...path, 'indicator', 'variable'];
    this.draft.logic.addIndicator(
      row,
      this.variable(name, place),
      value,
      (cause) => new JsonFault(place(), name, cause),
    );
  }

  private addSet(path: JsonPath, { name, type, variables, weights }: JsonSet): void {
    if (weights && weights.length !== variables.length) {
      throw new JsonFault(
        [...path, 'weights'],
        'weights',
        `${weights.length} weights, but ${variables.length} variables`,
      );
    }
    this.draft.logic.openSet(name, type);
    variables.forEach((member, k) => {
      const place = (): JsonPath => [...path, 'variables', k];
      this.draft.logic.addMember(
        this.variable(member, place),
        weights?.[k],
        (cause) => new JsonFault(place(), member, cause),
      );
    });
  }

  private addTerms(path: JsonPath, row: number, terms: JsonTerms): void {
    const { builder } = this.draft;
    const { expression, linear = {}, quadratic = [], constant = 0 } = terms;
    if (expression !== undefined) this.expressions.add([...path, 'expression'], row, expression);
    for (const name of Object.keys(linear)) {
      const place = (): JsonPath => [...path, 'linear', name];
      builder.addLinear(row, this.variable(name, place), this.coefficient(linear[name], place));
    }
    quadratic.forEach(([a, b, value], k) => {
      const place = (): JsonPath => [...path, 'quadratic', k];
      builder.addProduct(row, this.variable(a, place), this.variable(b, place), this.coefficient(value, place));
    });
    builder.addConstant(
      row,
      this.coefficient(constant, () => [...path, 'constant']),
    );
  }

  private variable(name: string, place: () => JsonPath): number {
    const variable = this.variables.get(name) ?? this.variables.get(name.normalize());
    if (variable !== undefined) return variable;
    const cause = `the variable ${quote(name)} is not declared${suggestion(name, this.draft.variableNames)}`;
    throw new JsonFault(place(), name, cause);
  }

  private coefficient(value: unknown, place: () => JsonPath): number {
    if (typeof value !== 'number' || !isCoefficient(value)) throw unexpected(place(), 'a finite number', value);
    return value;
  }
}

function modelOf(file: string, document: unknown): Model {
  return modelFromAnnealerJson(file, document) ?? new Translation(file).model(validated(document));
}

/** Makes a model from a definition built in code. A fault in it is an `InputError` that gives the path. */
export function modelFromJson(definition: JsonModel): Model {
  return modelOf('model', definition);
}

export class JsonReader implements FormatReader {
  private readonly blocks: Buffer[] = [];
  private size = 0;

  constructor(private readonly file: string) {}

  feed(block: Buffer): void {
    if ((this.size += block.length) > LONGEST_PIECE) throw tooLong(this.file, 'a JSON file');
    this.blocks.push(block);
  }

  finish(): Model {
    const { file, blocks } = this;
    return interpretJson(file, blocks, (value) => modelOf(file, value));
  }
}
