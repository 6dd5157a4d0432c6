// A colon ends a row's name in `c1:3 x`, and a set's member in `x:1`. But it is part of the names `desk_09:30` and
// `cover_09:30:`, which modelling tools write. The tokens before a word tell which it is.
import { isComparison, isSign, Token } from './tokens';

export class ColonContext {
  /** Between the `::` of a set and the next comparison. */
  isInSet = false;
  private previous = Token.EndOfFile;
  private isOnTheRight = false;

  note(kind: Token): void {
    this.previous = kind;
    if (kind === Token.Name || kind === Token.Label) this.isOnTheRight = false;
    else if (kind === Token.Colon) this.isInSet = true;
    else if (isComparison(kind)) {
      this.isOnTheRight = true;
      this.isInSet = false;
    }
  }

  /** Whether the next word continues an expression, so that it cannot name a row. */
  expectsVariable(startsLine: boolean): boolean {
    const { previous } = this;
    if (previous === Token.Number) return !this.isOnTheRight;
    // The label on the line above may be a header, as in `Subject To:`.
    if (previous === Token.Label) return !startsLine;
    const opensTerm = previous === Token.Open || previous === Token.Arrow;
    return opensTerm || previous === Token.Times || isSign(previous) || isComparison(previous);
  }
}
