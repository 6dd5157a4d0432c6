// `npm run bench [NAME]`: sets up, then builds and runs bench/NAME.ts, or with no name the comparison of solvers.
import './setup.mjs';
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';

const words = process.argv.slice(2);
const names = readdirSync('bench').flatMap((file) => (file.endsWith('.ts') ? [file.slice(0, -3)] : []));
const name = names.includes(words[0]) ? words.shift() : 'compare';
if (name === 'compare' && /^[^-]/.test(words[0] ?? '') && !existsSync(resolve(process.env.INIT_CWD ?? '.', words[0]))) {
  console.error(`${words[0]} is neither a folder nor one of: ${names.join(', ')}`);
  process.exit(2);
}
const run = (...args) => spawnSync(process.execPath, args, { stdio: 'inherit' }).status ?? 1;
const built = `dist/bench-${name}.js`;
process.exit(run('tools/bundle.mjs', `bench/${name}.ts`, built) || run(built, ...words));
