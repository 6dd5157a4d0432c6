import { elementaryOf, Op, type Ranges, times } from '@nint/model';

/** An inverse is widened by this share of its size, which covers its own rounding and that of the operation. */
const ROUNDING = 1e-14;

/** The values that a variable can have if a term is to lie in an interval: interval arithmetic, backwards. */
export class InverseRanges {
  /** What is asked of each node. A side that asks nothing is infinite. */
  private readonly least: Float64Array;
  private readonly most: Float64Array;

  constructor(
    private readonly ranges: Ranges,
    private readonly narrow: (variable: number, least: number, most: number) => boolean,
  ) {
    this.least = ranges.low.slice();
    this.most = ranges.low.slice();
  }

  /** The term, without its weight, has just been enclosed. Returns false if it cannot lie in the interval. */
  impose(term: number, least: number, most: number): boolean {
    const { low, high, expressions } = this.ranges;
    const [first, end] = [expressions.nodeStart[term], expressions.nodeStart[term + 1]];
    if (!(least > low[end - 1]) && !(most < high[end - 1])) return true;
    this.least.fill(-Infinity, first, end);
    this.most.fill(Infinity, first, end);
    this.ask(end - 1, least, most);
    for (let k = end - 1; k >= first; k--) {
      const from = this.least[k] > low[k] ? this.least[k] : -Infinity;
      const to = this.most[k] < high[k] ? this.most[k] : Infinity;
      if (from > high[k] || to < low[k] || from > to) return false;
      if (from === -Infinity && to === Infinity) continue;
      if (expressions.op[k] !== Op.Variable) this.invert(k, from, to);
      else if (!this.narrow(expressions.link[k], from, to)) return false;
    }
    return true;
  }

  private invert(k: number, from: number, to: number): void {
    const { low, high, expressions } = this.ranges;
    const [a, b] = [k - expressions.link[k], k - 1];
    const [least, most] = [Math.max(from, low[k]), Math.min(to, high[k])];
    switch (expressions.op[k]) {
      case Op.Add:
        this.askShifted(a, from, to, -high[b], -low[b]);
        return this.askShifted(b, from, to, -high[a], -low[a]);
      case Op.Subtract:
        this.askShifted(a, from, to, low[b], high[b]);
        return this.askShifted(b, -to, -from, low[a], high[a]);
      case Op.Multiply:
        this.askQuotient(a, least, most, low[b], high[b]);
        return this.askQuotient(b, least, most, low[a], high[a]);
      case Op.Divide:
        this.askAmong(a, times(least, low[b]), times(least, high[b]), times(most, low[b]), times(most, high[b]));
        return this.askQuotient(b, low[a], high[a], least, most);
      case Op.Min:
        this.ask(a, from, low[b] > to ? to : Infinity);
        return this.ask(b, from, low[a] > to ? to : Infinity);
      case Op.Max:
        this.ask(a, high[b] < from ? from : -Infinity, to);
        return this.ask(b, high[a] < from ? from : -Infinity, to);
      case Op.Negate:
        return this.ask(b, -to, -from);
      case Op.Raise:
        return this.askRoot(b, least, most, expressions.constant[k]);
      case Op.Sqrt:
        return this.askRoot(b, least, most, 0.5);
      case Op.Exp:
        return this.askWidened(
          b,
          Math.log(Math.max(from, 0)) - ROUNDING,
          Math.log(Math.max(to, Number.MIN_VALUE)) + ROUNDING,
        );
      case Op.Log:
        return this.askWidened(b, Math.exp(from - ROUNDING * Math.abs(from)), Math.exp(to + ROUNDING * Math.abs(to)));
      case Op.Abs:
        return this.askMagnitude(b, least, most);
      default:
        return this.askInverse(k, from, to);
    }
  }

  /** Each side first moves outwards by its rounding, which a flat function such as tanh magnifies. */
  private askInverse(k: number, from: number, to: number): void {
    const { low, high, expressions } = this.ranges;
    const f = elementaryOf(expressions.op[k]);
    if (!f?.inverse) return;
    const [least, most] = [from - ROUNDING * (1 + Math.abs(from)), to + ROUNDING * (1 + Math.abs(to))];
    const rise = expressions.op[k] === Op.Acos ? -1 : 1;
    const p = least > low[k] ? f.inverse(least) : -rise * Infinity;
    const q = most < high[k] ? f.inverse(most) : rise * Infinity;
    this.askWidened(k - 1, Math.min(p, q), Math.max(p, q));
  }

  /** A sum with zero is exact, so that `sqrt(x − 1)` gives x ≥ 1 and not a little less. */
  private askShifted(k: number, from: number, to: number, lowShift: number, highShift: number): void {
    const error = (side: number, shift: number): number =>
      side === 0 ? 0 : ROUNDING * (Math.abs(side) + Math.abs(shift));
    this.ask(k, from + lowShift - error(from, lowShift), to + highShift + error(to, highShift));
  }

  private askQuotient(k: number, least: number, most: number, low: number, high: number): void {
    const hasZero = least <= 0 && most >= 0;
    if ((low < 0 && high > 0) || (low === 0 && high === 0) || (hasZero && (low === 0 || high === 0))) return;
    const [near, far] = [low === 0 ? 0 : low, high === 0 ? -0 : high];
    this.askAmong(k, least / near || 0, least / far || 0, most / near || 0, most / far || 0);
  }

  private askRoot(k: number, least: number, most: number, exponent: number): void {
    const root = (value: number): number => Math.sign(value) * Math.abs(value) ** (1 / exponent);
    // The rounding of 1/exponent is magnified by the logarithm of the result.
    const [below, above] = [1 - 100 * ROUNDING, 1 + 100 * ROUNDING];
    const isOdd = Math.abs(exponent % 2) === 1;
    if (exponent === 0 || (isOdd && exponent < 0 && this.ranges.low[k] < 0)) return;
    if (isOdd && exponent > 0)
      return this.ask(k, root(least) * (least < 0 ? above : below), root(most) * (most < 0 ? below : above));
    const [p, q] = [Math.max(least, 0) ** (1 / exponent), Math.max(most, 0) ** (1 / exponent)];
    const [small, large] = [Math.min(p, q) * below, Math.max(p, q) * above];
    if (exponent % 2 === 0) this.askMagnitude(k, small, large);
    else this.ask(k, small, large);
  }

  private askMagnitude(k: number, small: number, large: number): void {
    const { low, high } = this.ranges;
    this.ask(k, low[k] > -small ? small : -large, high[k] < small ? -small : large);
  }

  private askAmong(k: number, p: number, q: number, r: number, s: number): void {
    this.askWidened(k, Math.min(p, q, r, s), Math.max(p, q, r, s));
  }

  private askWidened(k: number, least: number, most: number): void {
    this.ask(k, least - ROUNDING * Math.abs(least), most + ROUNDING * Math.abs(most));
  }

  /** A side that is NaN, from ∞ − ∞, asks nothing. */
  private ask(k: number, least: number, most: number): void {
    if (least > this.least[k]) this.least[k] = least;
    if (most < this.most[k]) this.most[k] = most;
  }
}
