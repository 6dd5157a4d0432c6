/** A summary lists this many values or violations. */
const LINES_SHOWN = 50;

/** A user's text, with the characters that could steer a terminal made visible. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Ten significant digits hide the noise of floating point. Whole numbers keep all theirs. */
export function figure(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(10)));
}

export function percent(share: number): string {
  return `${Number((100 * share).toPrecision(3))}%`;
}

/** Indented lines for the first items, and a count of the rest. */
export function listed<T>(items: readonly T[], describe: (item: T) => string): string[] {
  const lines = items.slice(0, LINES_SHOWN).map(describe);
  if (items.length > LINES_SHOWN) lines.push(`and ${items.length - LINES_SHOWN} more; --json gives them all`);
  return lines.map((line) => `  ${line}`);
}

export function warn(message: string): void {
  console.error(`warning: ${printable(message)}`);
}
