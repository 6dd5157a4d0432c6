import { quote, ReadError } from '../read-error';
import { parseNumber } from '../text/numbers';

/** The values of a solution file, line by line. The record has no prototype, so any name is safe in it. */
export class PointEntries {
  readonly values = Object.create(null) as Record<string, number>;

  constructor(private readonly file: string) {}

  add(line: number, name: string, text: string): void {
    const value = numberIn(text);
    if (!Number.isFinite(value)) {
      throw this.error(line, text, `expected a finite number for ${quote(name)}, but found ${quote(text)}`);
    }
    if (name in this.values) throw this.error(line, name, `${quote(name)} has a value already`);
    this.values[name] = value;
  }

  error(line: number, word: string, cause: string): ReadError {
    return new ReadError(this.file, line, word, cause);
  }
}

export function numberIn(text: string): number {
  const bytes = Buffer.from(text);
  return parseNumber(bytes, 0, bytes.length);
}
