/** A number as a planner writes it: two decimals at most. */
export function rounded(value: number): string {
  return String(Math.round(value * 100) / 100);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${rounded(count)} ${count === 1 ? one : many}`;
}

/** "a, b or c". */
export function joined(words: readonly string[], last: 'and' | 'or'): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${last} ${words.at(-1)}`;
}
