import { checkLimit } from '@nint/model';
import { badCoefficient, isCoefficient } from '../magnitudes';
import { cutShort, quote } from '../read-error';
import { LineFields } from '../text/line-fields';

/** A step of the reading that yields whenever it needs the next block. */
export type Step<Result = void> = Generator<void, Result, void>;

/** A default and its exceptions, by index from 0. */
export interface SparseVector {
  readonly usual: number;
  readonly others: Map<number, number>;
}

const COMMENT_MARKS = Buffer.from('#!%');

/** The lines of a QPLIB file. Each holds a known number of values, and what follows them is comment. */
export class Records extends LineFields {
  /** The lines with data so far. */
  seen = 0;
  private closed = false;

  close(): void {
    this.closed = true;
  }

  /** Moves to the next line with data; false at the end of the file. */
  *hasNext(): Step<boolean> {
    while (!this.nextInBlock()) {
      if (this.closed) return false;
      yield;
    }
    return true;
  }

  *next(what: string, fields: number): Step {
    if (!(yield* this.hasNext())) throw this.error('', cutShort(what));
    this.expectFields(what, fields);
  }

  *size(what: string): Step<number> {
    yield* this.next(`the number of ${what}`, 1);
    return this.asSize(what);
  }

  asSize(what: string): number {
    const value = this.number(0);
    if (!Number.isSafeInteger(value) || value < 0) this.refuse(0, `the number of ${what}`);
    return value;
  }

  /** A count, and so many lines. */
  *list(what: string, fields: number, take: () => void): Step {
    yield* this.entries(yield* this.size(what), what, fields, take);
  }

  /** A list whose entries count as nonzeros. */
  *terms(what: string, fields: number, take: () => void): Step {
    const count = yield* this.size(what);
    checkLimit('nonzeros', count, this.place());
    yield* this.entries(count, what, fields, take);
  }

  *entries(count: number, what: string, fields: number, take: () => void): Step {
    const entry = `an entry of the ${what}`;
    for (let k = 0; k < count; k++) {
      if (this.nextInBlock()) this.expectFields(entry, fields);
      else yield* this.next(entry, fields);
      take();
    }
  }

  /** A default, and a list of the entries that differ from it. */
  *vector(what: string, size: number, value: (field: number) => number): Step<SparseVector> {
    yield* this.next(`the default of the ${what}`, 1);
    const vector = { usual: value(0), others: new Map<number, number>() };
    yield* this.list(what, 2, () => {
      const index = this.index(0, size);
      if (vector.others.has(index)) throw this.error(this.text(0), `${quote(this.text(0))} is twice among the ${what}`);
      vector.others.set(index, value(1));
    });
    return vector;
  }

  /** The file counts from 1, and the result from 0. */
  index(field: number, size: number): number {
    const value = this.number(field);
    if (!Number.isInteger(value) || value < 1 || value > size) this.refuse(field, `an index from 1 to ${size}`);
    return value - 1;
  }

  real(field: number): number {
    const value = this.number(field);
    if (Number.isNaN(value)) this.refuse(field, 'a number');
    return value;
  }

  coefficient(field: number): number {
    const value = this.number(field);
    if (!isCoefficient(value)) throw this.error(this.text(field), badCoefficient(this.text(field), value, 'the model'));
    return value;
  }

  refuse(field: number, expected: string): never {
    throw this.error(this.text(field), `expected ${expected}, but found ${quote(this.text(field))}`);
  }

  private nextInBlock(): boolean {
    while (this.advance()) {
      if (COMMENT_MARKS.includes(this.firstByte(0))) continue;
      this.seen++;
      return true;
    }
    return false;
  }

  /** A number too many means that a count above was wrong. */
  private expectFields(what: string, fields: number): void {
    if (this.count < fields || (this.count > fields && !Number.isNaN(this.number(fields)))) {
      throw this.error(this.text(0), `expected ${what}, but found ${quote(this.rest(0))}`);
    }
  }
}
