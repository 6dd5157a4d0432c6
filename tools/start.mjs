// `npm start`: sets up, then runs the command with the given words, or on the sample ward when there are none.
import './setup.mjs';
import { fileURLToPath } from 'node:url';

if (process.argv.length === 2) {
  const ward = fileURLToPath(new URL('../examples/ward', import.meta.url));
  process.argv.push('solve', ward, '--time-limit', '3', '--report', 'ward-report.html');
}
// npm runs scripts from the project's root; the user's paths are relative to where they typed.
process.chdir(process.env.INIT_CWD ?? '.');
await import('../dist/cli.js');
