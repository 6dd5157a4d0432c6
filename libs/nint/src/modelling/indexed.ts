import { InputError } from '@nint/model';

/** A list of keys for each dimension. */
export type Axes<Keys extends readonly unknown[]> = { readonly [K in keyof Keys]: Iterable<Keys[K]> };

interface Axis {
  readonly keys: readonly unknown[];
  readonly labels: readonly string[];
  readonly places: ReadonlyMap<unknown, number>;
}

/** Arrays and dates are the same key if they are equal, and any other object only if it is the very same. */
function identityOf(key: unknown): unknown {
  return typeof key === 'object' && (Array.isArray(key) || key instanceof Date) ? `\0${JSON.stringify(key)}` : key;
}

function labelOf(key: unknown, place: number): string {
  if (Array.isArray(key)) return `(${key.map((part) => labelOf(part, place)).join()})`;
  if (key instanceof Date) return key.toISOString();
  if (typeof key !== 'object' || key === null)
    return /[,()[\]"]/.test(String(key)) ? JSON.stringify(String(key)) : String(key);
  const { id, name } = key as { id?: unknown; name?: unknown };
  return labelOf([id, name].find((label) => typeof label === 'string' || typeof label === 'number') ?? place, place);
}

function axisOf(name: string, given: Iterable<unknown>): Axis {
  if (typeof given !== 'object' || !given?.[Symbol.iterator])
    throw new InputError(
      `the keys of ${JSON.stringify(name)} must be a list of lists, such as [depots] or [depots, towns]`,
    );
  const keys = [...given];
  const places = new Map(keys.map((key, place) => [identityOf(key), place]));
  const twice = keys.findIndex((key, place) => places.get(identityOf(key)) !== place);
  if (twice >= 0)
    throw new InputError(`the key ${labelOf(keys[twice], twice)} of ${JSON.stringify(name)} stands twice`);
  const labels = keys.map(labelOf);
  // Results go by name, so keys that look alike are named by their places.
  return {
    keys,
    places,
    labels: new Set(labels).size === keys.length ? labels : keys.map((_, place) => String(place)),
  };
}

/** Neighbours share all but the end of their names, which saves memory. */
function namesOf(name: string, axes: readonly Axis[]): (at: number) => string {
  const ends = axes[axes.length - 1].labels.map((label) => `${label}]`);
  let [line, beginning] = [-1, ''];
  return (at) => {
    if (line !== Math.floor(at / ends.length)) {
      let rest = (line = Math.floor(at / ends.length));
      beginning = '';
      for (const { labels } of axes.slice(0, -1).reverse()) {
        beginning = `${labels[rest % labels.length]},${beginning}`;
        rest = Math.floor(rest / labels.length);
      }
      beginning = `${name}[${beginning}`;
    }
    return beginning + ends[at % ends.length];
  };
}

/** An item for each combination of some keys. */
export class Indexed<Keys extends readonly unknown[], Item> implements Iterable<Item> {
  /** `make` is given the item's keys, in a list that it must not keep, its place, and the way from a place to a name. */
  static of<Keys extends readonly unknown[], Item>(
    name: string,
    given: Axes<Keys>,
    make: (keys: Keys, at: number, nameAt: (at: number) => string) => Item,
  ): Indexed<Keys, Item> {
    const axes = given.map((keys) => axisOf(name, keys));
    const nameAt = namesOf(name, axes);
    const items = new Array<Item>(axes.reduce((size, { keys }) => size * keys.length, 1));
    const keys: unknown[] = [];
    let at = 0;
    const fill = (dimension: number): void => {
      for (const key of axes[dimension].keys) {
        keys[dimension] = key;
        if (dimension + 1 < axes.length) fill(dimension + 1);
        else items[at] = make(keys as unknown as Keys, at++, nameAt);
      }
    };
    fill(0);
    return new Indexed(name, axes, items);
  }

  private constructor(
    readonly name: string,
    private readonly axes: readonly Axis[],
    private readonly items: readonly Item[],
  ) {}

  get size(): number {
    return this.items.length;
  }

  get(...keys: Keys): Item {
    const { axes } = this;
    let at = 0;
    for (let k = 0; k < axes.length; k++) {
      const place = axes[k].places.get(identityOf(keys[k]));
      if (place === undefined)
        throw new InputError(
          `${JSON.stringify(this.name)} has no key ${labelOf(keys[k], NaN)} in its dimension ${k + 1}`,
        );
      at = at * axes[k].keys.length + place;
    }
    return this.items[at];
  }

  [Symbol.iterator](): Iterator<Item> {
    return this.items.values();
  }

  /** Each item with its keys. The last key changes the fastest. */
  entries(): [keys: Keys, item: Item][] {
    const combinations = this.axes.reduce<unknown[][]>(
      (rows, { keys }) => rows.flatMap((row) => keys.map((key) => [...row, key])),
      [[]],
    );
    return this.items.map((item, at) => [combinations[at] as unknown as Keys, item]);
  }
}
