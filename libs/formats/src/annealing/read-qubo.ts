// The JSON that annealers take: a QUBO, an Ising model, or dimod's serialised BQM. Each is minimised.
import { checkLimit, type Model, OBJECTIVE } from '@nint/model';
import { nameFromFile } from '../format';
import { checkFormatVersion, isRecord, JsonFault, type JsonPath, unexpected } from '../json/json-fault';
import { suggestion } from '../json/suggest';
import { isCoefficient } from '../magnitudes';
import { ModelDraft } from '../model-draft';
import { quote } from '../read-error';

type Document = Record<string, unknown>;
type Form = keyof typeof KEYS;

/** The lists of names and of linear terms come first. */
const KEYS = {
  qubo: ['variables', 'linear', 'quadratic'],
  ising: ['variables', 'h', 'J'],
  bqm: [
    ...['variable_labels', 'linear_biases', 'quadratic_head', 'quadratic_tail', 'quadratic_biases', 'variable_type'],
    ...['type', 'version', 'use_bytes', 'index_type', 'bias_type', 'num_variables', 'num_interactions', 'info'],
  ],
};
const COMMON_KEYS = ['offset', 'formatVersion', 'format', 'name', 'certificate'];

function formOf(document: Document): Form | null {
  if (document.type === 'BinaryQuadraticModel') return 'bqm';
  if (!Array.isArray(document.variables) || document.variables.some(isRecord)) return null;
  return 'h' in document || 'J' in document
    ? 'ising'
    : Array.isArray(document.linear ?? document.quadratic)
      ? 'qubo'
      : null;
}

class Translation {
  private readonly draft: ModelDraft;
  private readonly hasSpins: boolean;

  constructor(
    private readonly file: string,
    private readonly document: Document,
    private readonly form: Form,
  ) {
    this.draft = new ModelDraft(typeof document.name === 'string' ? document.name : nameFromFile(file), () => file);
    this.hasSpins = form === 'ising' || document.variable_type === 'SPIN';
  }

  model(): Model {
    const { draft, document, form } = this;
    const [namesKey, linearKey, productsKey] = KEYS[form];
    this.checkKeys();
    this.addVariables(namesKey);
    draft.builder.offset = this.coefficient(['offset'], document.offset ?? 0);
    this.list(linearKey, draft.variableNames.length).forEach((c, j) =>
      this.addLinear(j, this.coefficient([linearKey, j], c)),
    );
    if (form === 'bqm') this.addColumns();
    else this.addTriples(productsKey);
    if (this.hasSpins) draft.warnings.add('Each spin is solved as a binary, whose 1 stands for +1 and whose 0 for -1');
    return draft.finish();
  }

  /** An export has further keys, for decoding its samples. */
  private checkKeys(): void {
    const { document, form } = this;
    const known = [...KEYS[form], ...COMMON_KEYS];
    const absent = [...KEYS[form], 'offset'].filter((own) => !(own in document));
    const isFaulty = (given: string): boolean => !('decoding' in document) || suggestion(given, absent) !== '';
    const key = Object.keys(document).find((given) => !known.includes(given) && isFaulty(given));
    if (key !== undefined) throw new JsonFault([key], key, `unknown key ${quote(key)}${suggestion(key, known)}`);
    if (form !== 'bqm') return;
    if (document.use_bytes) throw unexpected(['use_bytes'], 'false', document.use_bytes);
    if (!this.hasSpins && document.variable_type !== 'BINARY')
      throw unexpected(['variable_type'], '"BINARY" or "SPIN"', document.variable_type);
  }

  /** dimod's labels may also be numbers or tuples. */
  private addVariables(key: string): void {
    const labels = this.list(key, this.document.num_variables);
    checkLimit('variables', labels.length, this.file);
    const taken = new Set<string>();
    labels.forEach((label, j) => {
      const name = typeof label === 'number' || Array.isArray(label) ? JSON.stringify(label) : label;
      if (typeof name !== 'string' || name === '') throw unexpected([key, j], 'a name', label);
      if (taken.has(name)) throw new JsonFault([key, j], name, `the variable ${quote(name)} is declared twice`);
      taken.add(name);
      this.draft.addVariable(name, 0, 1, true);
    });
  }

  private addTriples(key: string): void {
    this.list(key).forEach((triple, k) => {
      if (!Array.isArray(triple) || triple.length !== 3)
        throw unexpected([key, k], 'two positions and a coefficient', triple);
      this.addProduct(
        this.position([key, k, 0], triple[0]),
        this.position([key, k, 1], triple[1]),
        this.coefficient([key, k, 2], triple[2]),
      );
    });
  }

  private addColumns(): void {
    const [, , headsKey, tailsKey, biasesKey] = KEYS.bqm;
    const biases = this.list(biasesKey, this.document.num_interactions);
    const [heads, tails] = [this.list(headsKey, biases.length), this.list(tailsKey, biases.length)];
    biases.forEach((c, k) =>
      this.addProduct(
        this.position([headsKey, k], heads[k]),
        this.position([tailsKey, k], tails[k]),
        this.coefficient([biasesKey, k], c),
      ),
    );
  }

  /** With s = 2x − 1, c·s is 2c·x − c. */
  private addLinear(j: number, c: number): void {
    const { builder } = this.draft;
    builder.addLinear(OBJECTIVE, j, this.hasSpins ? 2 * c : c);
    if (this.hasSpins) builder.offset -= c;
  }

  /** c·s_a·s_b is 4c·x_a·x_b − 2c·x_a − 2c·x_b + c. */
  private addProduct(a: number, b: number, c: number): void {
    const { builder } = this.draft;
    builder.addProduct(OBJECTIVE, a, b, this.hasSpins ? 4 * c : c);
    if (!this.hasSpins) return;
    for (const j of [a, b]) builder.addLinear(OBJECTIVE, j, -2 * c);
    builder.offset += c;
  }

  private list(key: string, length?: unknown): unknown[] {
    const value = this.document[key];
    if (!Array.isArray(value)) throw unexpected([key], 'a list', value);
    if (length === undefined || value.length === length) return value;
    throw new JsonFault([key], key, `expected ${JSON.stringify(length)} entries, but found ${value.length}`);
  }

  private position(path: JsonPath, value: unknown): number {
    const count = this.draft.variableNames.length;
    if (typeof value === 'number' && Number.isInteger(value) && value >= 0 && value < count) return value;
    throw unexpected(path, `a variable's position, from 0 to ${count - 1}`, value);
  }

  private coefficient(path: JsonPath, value: unknown): number {
    if (typeof value === 'number' && isCoefficient(value)) return value;
    throw unexpected(path, 'a finite number', value);
  }
}

/** The model of a QUBO, an Ising model or a BQM. Null for any other JSON. */
export function modelFromAnnealerJson(file: string, document: unknown): Model | null {
  const form = isRecord(document) ? formOf(document) : null;
  if (!form) return null;
  checkFormatVersion(document);
  return new Translation(file, document as Document, form).model();
}
