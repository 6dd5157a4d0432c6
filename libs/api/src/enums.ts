// An enum's value on the wire has the library's word for it as its name, in capitals.
import { InputError } from '@nint/model';

type WireEnum = Readonly<Record<string, string>>;
export type Word<E extends WireEnum> = Lowercase<Exclude<keyof E & string, 'UNSPECIFIED' | 'UNRECOGNIZED'>>;

/** No word, like `auto`, is the unspecified value. */
export function enumOf<E extends WireEnum>(values: E, word: Word<E> | 'auto' | undefined): E[keyof E] {
  return values[word === undefined || word === 'auto' ? 'UNSPECIFIED' : word.toUpperCase()] as E[keyof E];
}

/** Undefined for the unspecified value. */
export function optionalWordOf<E extends WireEnum>(values: E, value: E[keyof E], field: string): Word<E> | undefined {
  const name = Object.keys(values).find((key) => values[key] === value) ?? 'UNRECOGNIZED';
  if (name === 'UNRECOGNIZED') throw new InputError(`${field} has a value that this release does not know`);
  return name === 'UNSPECIFIED' ? undefined : (name.toLowerCase() as Word<E>);
}

export function wordOf<E extends WireEnum>(values: E, value: E[keyof E], field: string): Word<E> {
  const word = optionalWordOf(values, value, field);
  if (word === undefined) throw new InputError(`${field} must not be unspecified`);
  return word;
}
