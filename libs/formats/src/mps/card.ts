import { quote } from '../read-error';
import { LineFields } from '../text/line-fields';
import { SPACE } from '../text/text-blocks';

export const ASTERISK = 0x2a;
const DOLLAR = 0x24;
/** Where the six fields of fixed MPS begin and end, counted from 0. */
const FIXED_FIELDS = [
  [1, 3],
  [4, 12],
  [14, 22],
  [24, 36],
  [39, 47],
  [49, 61],
] as const;

/** Why a line does not fit its section, as it is split now. Another way of splitting it may fit. */
export interface Misfit {
  readonly word: string;
  readonly cause: string;
}

export interface Section {
  /** Takes in a data line, or changes nothing and says why not. */
  read(card: Card): Misfit | undefined;
  end?(): void;
}

/** A line of MPS, which can be split at its blanks or by the columns of the fixed format. */
export class Card extends LineFields {
  /** Splits by columns, leaving out blank fields. False if text stands between the fields. */
  splitByColumns(): boolean {
    const { bytes, lineEnd } = this;
    let at = this.lineStart;
    let column = 0;
    this.count = 0;
    for (const [from, to] of FIXED_FIELDS) {
      for (; column < from && at < lineEnd; column++) if (bytes[at++] !== SPACE) return false;
      let start = at;
      for (; column < to && at < lineEnd; column++) {
        // UTF-8 continuation bytes take no column.
        do at++;
        while ((bytes[at] & 0xc0) === 0x80);
      }
      let end = at;
      while (start < end && bytes[start] <= SPACE) start++;
      while (start < end && bytes[end - 1] <= SPACE) end--;
      if (start === end) continue;
      this.starts[this.count] = start;
      this.ends[this.count++] = end;
    }
    return bytes[at] <= SPACE;
  }

  /** Splits a line's only field in two at the last such character, if it has one. */
  splitAtLast(character: string): void {
    const { starts, ends } = this;
    const at = starts[0] + this.bytes.subarray(starts[0], ends[0]).lastIndexOf(character);
    if (at <= starts[0]) return;
    [starts[1], ends[1], ends[0]] = [at + 1, ends[0], at];
    this.count = 2;
  }

  /** Whether the first name field of the fixed format is blank, which repeats the name above. */
  repeatsName(): boolean {
    return this.starts[0] - this.lineStart === FIXED_FIELDS[2][0];
  }

  /** Drops the last field that starts with `$` or `*`, and all after it. Names may start so too, so this comes second. */
  dropComment(): boolean {
    for (let field = this.count - 1; field > 0; field--) {
      if (this.firstByte(field) === DOLLAR || this.firstByte(field) === ASTERISK) {
        this.count = field;
        return true;
      }
    }
    return false;
  }

  misfit(field: number, cause: (quoted: string) => string): Misfit {
    const word = this.text(field);
    return { word, cause: cause(quote(word)) };
  }

  notANumber(field: number): Misfit {
    return this.misfit(field, (word) => `${word} is not a number`);
  }

  wrongShape(expected: string): Misfit {
    const found = quote(this.rest(0).replace(/\s+/g, ' '));
    return { word: this.text(this.count - 1), cause: `expected ${expected}, but found ${found}` };
  }
}
