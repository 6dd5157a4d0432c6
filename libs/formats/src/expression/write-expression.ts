import { firstNodeOf, hasTwoOperands, type Nodes, Op } from '@nint/model';
import { FUNCTIONS, spelt } from './tokens';

/** How tightly a piece of text holds together: one for each rule of the grammar. */
enum Binding {
  Sum,
  Product,
  Signed,
  Atom,
}

interface Piece {
  readonly text: string;
  readonly binding: Binding;
  /** For a call, its function and the text between its parentheses. */
  readonly call?: readonly [op: Op, list: string];
}

const FUNCTION_NAMES = new Map([...FUNCTIONS].map(([name, op]) => [op, name]));
/** Each operator's sign, and the bindings of its first operand, its second and its result. */
const OPERATORS = new Map<Op, readonly [string, Binding, Binding, Binding]>([
  [Op.Add, [' + ', Binding.Sum, Binding.Product, Binding.Sum]],
  [Op.Subtract, [' - ', Binding.Sum, Binding.Product, Binding.Sum]],
  [Op.Multiply, ['*', Binding.Product, Binding.Signed, Binding.Product]],
  [Op.Divide, ['/', Binding.Product, Binding.Signed, Binding.Product]],
  [Op.Power, ['^', Binding.Atom, Binding.Signed, Binding.Signed]],
]);

const within = ({ text, binding }: Piece, least: Binding): string => (binding < least ? `(${text})` : text);
const numberPiece = (value: number): Piece => ({
  text: String(value),
  binding: value < 0 ? Binding.Signed : Binding.Atom,
});

function called(op: Op, list: string): Piece {
  return { text: `${FUNCTION_NAMES.get(op)}(${list})`, binding: Binding.Atom, call: [op, list] };
}

function combined(op: Op, a: Piece, b: Piece): Piece {
  const operator = OPERATORS.get(op);
  // A long min or max is a chain on the tape, and must not come back as deep nesting.
  if (!operator) return called(op, `${a.call?.[0] === op ? a.call[1] : a.text}, ${b.text}`);
  const [sign, first, second, binding] = operator;
  return { text: within(a, first) + sign + within(b, second), binding };
}

function pieceOf(nodes: Nodes, root: number, names: readonly string[]): Piece {
  const first = firstNodeOf(nodes, root);
  const pieces: Piece[] = [];
  for (let k = first; k <= root; k++) {
    const [op, link, last] = [nodes.op[k], nodes.link[k], pieces[pieces.length - 1]];
    if (op === Op.Constant) pieces.push(numberPiece(nodes.constant[k]));
    else if (op === Op.Variable) pieces.push({ text: spelt(names[link]), binding: Binding.Atom });
    else if (op === Op.Negate) pieces.push({ text: `-${within(last, Binding.Signed)}`, binding: Binding.Signed });
    else if (op === Op.Raise) pieces.push(combined(Op.Power, last, numberPiece(nodes.constant[k])));
    else pieces.push(hasTwoOperands(op) ? combined(op, pieces[k - first - link], last) : called(op, last.text));
  }
  return pieces[pieces.length - 1];
}

/** The text of a sum, which reads back to the same terms. */
export class ExpressionWriter {
  text = '';

  constructor(private readonly names: readonly string[]) {}

  addTerm(weight: number, nodes: Nodes, root: number): void {
    const term = pieceOf(nodes, root, this.names);
    // A leading minus would bind to the first factor alone, as a weight without its parentheses would.
    const isBare = weight === 1 || (weight === -1 && this.text !== '');
    const factor = Math.abs(weight) === 1 ? '' : `${Math.abs(weight)}*`;
    this.append(weight, factor + within(term, isBare ? Binding.Product : Binding.Signed));
  }

  addConstant(value: number): void {
    if (value !== 0) this.append(value, String(Math.abs(value)));
  }

  private append(sign: number, text: string): void {
    const operator = sign < 0 ? ' - ' : ' + ';
    this.text += (this.text !== '' ? operator : sign < 0 ? '-' : '') + text;
  }
}
