const env: Record<string, number> = Object.fromEntries(
  Object.entries(process.env)
    .filter(([k]) => k.startsWith('T_'))
    .map(([k, v]) => [k.slice(2), Number(v)]),
);
const map = new Map(Object.entries(env));
export const T = (name: string, value: number): number => (map.size === 0 ? value : (map.get(name) ?? value));
