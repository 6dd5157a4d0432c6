// `npm run bench NAME`: sets up, then builds and runs bench/NAME.ts.
import './setup.mjs';
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';

const [name, ...words] = process.argv.slice(2);
const names = readdirSync('bench').flatMap((file) => (file.endsWith('.ts') ? [file.slice(0, -3)] : []));
if (!names.includes(name)) {
  console.error(`Name one of: ${names.join(', ')}`);
  process.exit(2);
}
const run = (...args) => spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;
const built = `dist/bench-${name}.js`;
process.exit(run('tools/bundle.mjs', `bench/${name}.ts`, built) || run(built, ...words));
