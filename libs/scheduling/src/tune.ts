import { writeSync } from 'node:fs';

const values: Record<string, number> = Object.fromEntries(
  (process.env.K ?? '')
    .split(',')
    .filter(Boolean)
    .map((p) => [p.split('=')[0], Number(p.split('=')[1])]),
);
export const K = (name: string, fallback: number): number => values[name] ?? fallback;
export const LOG = (...a: unknown[]): void => {
  const words = [performance.now() / 1000, ...a].map((x) => (typeof x === 'number' ? Math.round(x * 100) / 100 : x));
  if (values.log) writeSync(2, `${words.join(' ')}\n`);
};
