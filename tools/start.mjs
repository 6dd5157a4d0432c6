// `npm start`: sets up, then runs the command with the given words, or on the sample ward when there are none.
import './setup.mjs';
import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const pathOf = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const given = process.argv.slice(2);
// The ward's bound needs about five seconds to come up to its best roster.
const sample = ['solve', pathOf('examples/ward'), '--time-limit', '6', '--report', 'ward-report.html'];

// A process of its own, since a time limit counts from the start of the process, and setting up may take a minute.
// npm runs scripts from the project's root; the user's paths are relative to where they typed.
const command = spawn(process.execPath, [pathOf('dist/cli.js'), ...(given.length > 0 ? given : sample)], {
  cwd: process.env.INIT_CWD,
  stdio: 'inherit',
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => command.kill(signal));
command.on('exit', (code) => process.exit(code ?? 1));
