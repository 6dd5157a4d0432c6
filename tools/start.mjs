// `npm start`: sets up, then runs the command with the given words, or on the example when there are none.
import './setup.mjs';
import { fileURLToPath } from 'node:url';

if (process.argv.length === 2) {
  process.argv.push('solve', fileURLToPath(new URL('../examples/depots.lp', import.meta.url)));
}
// npm runs scripts from the project's root; the user's paths are relative to where they typed.
process.chdir(process.env.INIT_CWD ?? '.');
await import('../dist/cli.js');
