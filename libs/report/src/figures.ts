/** The version of the CSV, iCalendar and HTML files. */
export const EXPORT_FORMAT_VERSION = 1;

const READABLE = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });
const SMALL = new Intl.NumberFormat('en', { maximumSignificantDigits: 3 });

/** A number for a reader: two decimals, or three digits of a small one. */
export function readable(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return value.toExponential(1);
  return (size < 1 ? SMALL : READABLE).format(value + 0);
}

const MONEY = new Intl.NumberFormat('en', { minimumFractionDigits: 2, maximumFractionDigits: 2 });

export function moneyText(amount: number, currency?: string): string {
  return MONEY.format(amount) + (currency ? ` ${currency}` : '');
}

/** "minRestHours" as "Min rest hours". */
export function ruleTitle(rule = ''): string {
  return rule.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`).replace(/^./, (letter) => letter.toUpperCase());
}

export function grouped<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
