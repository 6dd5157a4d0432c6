import { folded } from './table';

const looseKeys = new WeakMap<ReadonlyMap<string, unknown>, Map<string, string[]>>();

/** The known name that a text stands for: itself, or else the only one that differs from it in case and spacing alone. */
export function nameMeant(text: string, known: ReadonlyMap<string, unknown>): string | null {
  if (known.has(text)) return text;
  let loose = looseKeys.get(known);
  if (!loose) {
    looseKeys.set(known, (loose = new Map<string, string[]>()));
    for (const name of known.keys()) loose.set(folded(name), [...(loose.get(folded(name)) ?? []), name]);
  }
  const fitting = loose.get(folded(text)) ?? [];
  return new Set(fitting.map((name) => known.get(name))).size === 1 ? fitting[0] : null;
}

/** The items of a list in one cell. Each kind of mark parts a text only if `isWhole` does not know it as one item. */
export function listItems(text: string, isWhole: (text: string) => boolean): string[] {
  return [/[|\n]/, /[;,]/, /\//].reduce(
    (parts, mark) => parts.flatMap((part) => (isWhole(part) ? [part] : part.split(mark).map((item) => item.trim()))),
    [text],
  );
}
