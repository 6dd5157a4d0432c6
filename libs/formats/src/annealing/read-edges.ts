import { checkLimit, type Model, OBJECTIVE } from '@nint/model';
import { type FormatReader, isEdgeListName, nameFromFile } from '../format';
import { badCoefficient, isCoefficient } from '../magnitudes';
import { ModelDraft } from '../model-draft';
import { cutShort, quote, ReadError } from '../read-error';
import { LineFields } from '../text/line-fields';
import { ABSENT, NameTable } from '../text/name-table';
import { SPACE } from '../text/text-blocks';

const COMMENT_MARKS = Buffer.from('#%');
const SEPARATORS = Buffer.from(',;');
const COLUMN_TITLES = /^(source|from|u|i|node1)\s+(target|to|v|j|node2)(\s+(weight|w|value))?$/i;
/** Beyond this many, declared nodes must be backed by edges, so that a short file cannot claim the memory. */
const UNMENTIONED_LIMIT = 100_000;

interface Heading {
  readonly nodes: number;
  readonly edges: number;
  readonly line: number;
}

/**
 * A graph for max-cut, with a line `i j [weight]` for each edge:
 *
 *     max Σ w_ij·(x_i + x_j − 2·x_i·x_j),   x binary
 *
 * Under a heading `nodes edges`, as in Gset and Biq Mac, nodes are numbers. With none, they are any words.
 */
export class EdgeListReader implements FormatReader {
  private readonly fields: LineFields;
  private readonly draft: ModelDraft;
  private readonly words = new NameTable();
  private heading: Heading | undefined;
  /** Fields on an edge's line, once there has been one. */
  private width = 0;
  private readonly ends: number[] = [];
  private readonly weights: number[] = [];

  constructor(file: string) {
    this.fields = new LineFields(file);
    this.draft = new ModelDraft(nameFromFile(file), () => this.fields.place());
    this.draft.sense = 'max';
  }

  feed(block: Buffer): void {
    const { fields } = this;
    const hasSeparators = SEPARATORS.some((byte) => block.includes(byte));
    fields.open(hasSeparators ? Buffer.from(block.map((byte) => (SEPARATORS.includes(byte) ? SPACE : byte))) : block);
    while (fields.advance()) {
      if (COMMENT_MARKS.includes(fields.firstByte(0))) continue;
      if (this.width > 0 || this.heading || !this.readHeading()) this.readEdge();
    }
  }

  finish(): Model {
    const { draft, heading, ends, weights } = this;
    const first = heading ? this.declareNodes(heading) : 0;
    if (!heading && weights.length === 0) throw this.fields.error('', cutShort('its first edge'));
    if (!heading) draft.warnings.add('The edge list does not say how many edges it has, so check that it is whole');
    if (!isEdgeListName(this.fields.file)) draft.warnings.add('The file is read as a graph, whose cut is maximised');
    weights.forEach((weight, k) => {
      const [a, b] = [ends[2 * k] - first, ends[2 * k + 1] - first];
      draft.builder.addLinear(OBJECTIVE, a, weight);
      draft.builder.addLinear(OBJECTIVE, b, weight);
      draft.builder.addProduct(OBJECTIVE, a, b, -2 * weight);
    });
    const model = draft.finish();
    if (model.problem.products.value.length === weights.filter((weight) => weight !== 0).length) return model;
    return {
      ...model,
      warnings: [...model.warnings, 'Some edges are listed more than once, and their weights are added up.'],
    };
  }

  /** Two numbers are a heading if a graph can have them: a list that begins `0 1` or `1 2` has none. */
  private readHeading(): boolean {
    const { fields } = this;
    if (COLUMN_TITLES.test(fields.rest(0)) && fields.rest(0).length > 'u v'.length) {
      this.width = fields.count;
      return true;
    }
    const [nodes, edges] = [fields.number(0), fields.count === 2 ? fields.number(1) : NaN];
    if (!Number.isInteger(nodes) || !Number.isInteger(edges) || nodes < 1 || edges < 0) return false;
    if (edges > nodes * (nodes - 1)) return false;
    checkLimit('variables', nodes, fields.place());
    checkLimit('nonzeros', edges, fields.place());
    this.heading = { nodes, edges, line: fields.line };
    return true;
  }

  private readEdge(): void {
    const { fields, heading } = this;
    this.width ||= fields.count === 2 ? 2 : 3;
    if (fields.count !== this.width) {
      const expected = this.width === 2 ? 'two nodes' : 'two nodes and a weight';
      throw fields.error(fields.text(0), `expected ${expected}, but found ${quote(fields.rest(0))}`);
    }
    if (this.weights.length === heading?.edges) throw this.misfit(heading, fields.text(0), 'this is one edge too many');
    const [a, b, weight] = [this.node(0), this.node(1), this.width === 3 ? fields.number(2) : 1];
    if (!isCoefficient(weight)) throw fields.error(fields.text(2), badCoefficient(fields.text(2), weight, 'an edge'));
    if (a === b) {
      const cause = `the node ${quote(fields.text(0))} is joined to itself; if this is the matrix of a QUBO, write it as JSON`;
      throw fields.error(fields.text(0), cause);
    }
    this.ends.push(a, b);
    this.draft.builder.checkWaiting(this.weights.push(weight));
  }

  private node(field: number): number {
    const { fields, heading, words } = this;
    if (heading) {
      const node = fields.number(field);
      if (Number.isInteger(node) && node >= 0 && node <= heading.nodes) return node;
      throw this.misfit(heading, fields.text(field), `${quote(fields.text(field))} is not one of the nodes`);
    }
    const known = fields.findIn(words, field);
    if (known !== ABSENT) return known;
    const word = fields.text(field);
    if (/^x?\d+$/.test(word) && this.hasTwin(word))
      throw fields.error(word, `two nodes would be called ${quote(word)}`);
    this.draft.addVariable(/^\d+$/.test(word) ? `x${word}` : word, 0, 1, true);
    return fields.addTo(words, field);
  }

  /** The variable of the node `7` is `x7`. */
  private hasTwin(word: string): boolean {
    const twin = Buffer.from(word.startsWith('x') ? word.slice(1) : `x${word}`);
    return this.words.find(twin, 0, twin.length) !== ABSENT;
  }

  /** Returns the number of the first node: 1, unless there is a node 0. */
  private declareNodes(heading: Heading): number {
    const { fields, ends } = this;
    const { nodes, edges, line } = heading;
    if (this.weights.length < edges) throw fields.error('', cutShort(`the last of its ${edges} edges`));
    const first = ends.includes(0) ? 0 : 1;
    const fault = (cause: string): ReadError => new ReadError(fields.file, line, String(nodes), cause);
    if (first === 0 && ends.includes(nodes))
      throw fault(`${nodes} nodes are declared, but they run from 0 to ${nodes}`);
    if (nodes > UNMENTIONED_LIMIT + 2 * edges) throw fault(`${nodes} nodes are declared, but only ${edges} edges`);
    for (let node = first; node < first + nodes; node++) this.draft.addVariable(`x${node}`, 0, 1, true);
    return first;
  }

  private misfit({ nodes, edges, line }: Heading, word: string, cause: string): ReadError {
    const hint = `line ${line} declares ${nodes} nodes and ${edges} edges; if it is itself an edge, give each edge a weight`;
    return this.fields.error(word, `${cause}: ${hint}`);
  }
}
