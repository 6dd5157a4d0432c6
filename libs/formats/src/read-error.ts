import { InputError } from '@nint/model';

const LONGEST_QUOTE = 60;

/** A fault at a place in a file. */
export class ReadError extends InputError {
  override readonly name: string = 'ReadError';

  constructor(
    readonly file: string,
    readonly line: number,
    /** The offending word; empty where something is missing. */
    readonly word: string,
    cause: string,
  ) {
    super(`${file}:${line}: ${cause}`);
  }
}

/** For a fault that may come to light once the reader has moved on. */
export function blameAt(file: string, line: number, word: string): (cause: string) => ReadError {
  return (cause) => new ReadError(file, line, word, cause);
}

/** A word as messages show it: short, and with its control characters escaped. */
export function quote(word: string): string {
  return JSON.stringify(word.length > LONGEST_QUOTE ? `${word.slice(0, LONGEST_QUOTE)}…` : word);
}

export function unsupported(feature: string, word: string): string {
  return `${feature} (${quote(word)}) are not supported yet`;
}

export function cutShort(missing: string): string {
  return `the file ends before ${missing}; it may have been cut short`;
}
