import { quote } from '@nint/formats';
import { type Faults, unknownName } from './faults';
import { listItems, nameMeant } from './names';
import { durationFrom, flagFrom, isAmbiguousNumber, numberFrom, timeFrom } from './spellings';
import { type Columns, folded, type RawRow, type TimeUnit } from './table';

/** Larger numbers would lose the small ones beside them. */
const LARGEST_NUMBER = 1e9;

export function shown(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  return typeof value === 'object' && value !== null ? (Array.isArray(value) ? 'a list' : 'an object') : String(value);
}

/** Reads the cells of a row. A cell that is empty or wrong gives null, and a wrong one is noted with its place. */
export class Row<Key extends string = string> {
  /** The cells that have been read, as JSON would hold them. */
  readonly values: Partial<Record<Key, unknown>> = {};

  /** Set for a row that is passed over, and so is no part of the same input as JSON. */
  isDropped = false;

  constructor(
    readonly raw: RawRow,
    private readonly columns: Columns,
    private readonly faults: Faults,
  ) {}

  refuse(column: Key | undefined, cause: string): null {
    this.faults.add(() => `${this.raw.place(column)}: ${cause}`);
    return null;
  }

  has(column: Key): boolean {
    const cell = this.raw.cells[column];
    return cell !== undefined && cell !== null && cell !== '' && !(Array.isArray(cell) && cell.length === 0);
  }

  /** `parse` may refuse the cell itself, with a better cause than "expected". It then gives undefined. */
  read<T>(column: Key, expected: string, parse: (text: string) => T | null | undefined): T | null {
    if (!this.has(column))
      return this.columns[column].required ? this.refuse(column, `missing; expected ${expected}`) : null;
    const cell = this.raw.cells[column];
    const value = typeof cell === 'object' ? null : parse(String(cell).trim());
    if (value === null) return this.refuse(column, `expected ${expected}, but found ${shown(cell)}`);
    return value === undefined ? null : (this.values[column] = value);
  }

  text(column: Key): string | null {
    return this.read(column, 'a name', (text) => text.normalize() || null);
  }

  /** With a unit, the cell may also hold a duration. */
  number(column: Key, unit: TimeUnit | undefined = this.columns[column].unit): number | null {
    const isWhole = this.columns[column].type === 'count';
    return this.read(column, `a ${isWhole ? 'whole ' : ''}number from 0`, (text) => {
      if (isAmbiguousNumber(text, this.raw.hasDecimalComma))
        return void this.refuse(column, `${quote(text)} could be read two ways; write it with no mark for thousands`);
      const value = numberFrom(text) ?? (unit ? durationFrom(text, unit) : null);
      if (value !== null && value > LARGEST_NUMBER)
        return void this.refuse(column, `${text} is above the largest number, ${LARGEST_NUMBER}`);
      return value !== null && value >= 0 && (!isWhole || Number.isInteger(value)) ? value + 0 : null;
    });
  }

  flag(column: Key): boolean | null {
    return this.read(column, 'yes or no', flagFrom);
  }

  time(column: Key): string | null {
    return this.read(column, 'a clock time such as 07:30', (text) =>
      /^\d{1,2}[.,]5$/.test(text)
        ? void this.refuse(column, `${text} could be half past or ten to; write it with a colon, as in 07:30`)
        : timeFrom(text),
    );
  }

  word<Word extends string>(column: Key, words: readonly Word[]): Word | null {
    return this.read(
      column,
      `one of ${words.join(', ')}`,
      (text) =>
        words.find((word) => word === text) ??
        words.find((word) => folded(word) === folded(text)) ??
        void this.refuse(column, unknownName(column, text, words)),
    );
  }

  /** The items of a list. In one cell they stand on lines or between `|`, `;`, `,` or `/`, unless `isWhole` knows the text as one item. */
  items(column: Key, isWhole: (text: string) => boolean = () => false): string[] | null {
    const cell = this.raw.cells[column];
    const isList = Array.isArray(cell) && cell.length > 0 && cell.every((item) => typeof item !== 'object');
    const parts = isList
      ? cell.map(String)
      : this.read(column, 'one name or a list of them', (text) => listItems(text, isWhole));
    const items = parts?.map((part) => part.trim().normalize()).filter((part) => part !== '') ?? [];
    return items.length > 0 ? (this.values[column] = [...new Set(items)]) : null;
  }

  /** What one name stands for. */
  named<T>(column: Key, what: string, known: ReadonlyMap<string, T>): T | null {
    const name = this.text(column);
    return name === null ? null : this.lookUp(column, what, known, name);
  }

  /** What a list of names stands for; null for an empty cell. */
  allNamed<T>(column: Key, what: string, known: ReadonlyMap<string, T>): T[] | null {
    const names = this.items(column, (text) => nameMeant(text, known) !== null);
    return names?.map((name) => this.lookUp(column, what, known, name)).filter((item) => item !== null) ?? null;
  }

  /** A name matches without regard to case and spacing, where only one fits. */
  lookUp<T>(column: Key, what: string, known: ReadonlyMap<string, T>, name: string): T | null {
    const item = known.get(nameMeant(name, known) ?? name);
    if (item === undefined)
      this.faults.add(() => `${this.raw.place(column)}: ${unknownName(what, name, known.keys())}`);
    return item ?? null;
  }
}
