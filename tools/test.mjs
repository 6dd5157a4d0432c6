// `npm test`: sets up, then runs Jest with the given words.
import './setup.mjs';
import { spawnSync } from 'node:child_process';

// glpk.js is an ES module, which Jest can load only behind this flag.
const moduleFlags = ['--experimental-vm-modules', '--no-warnings'];
// Each spec loads the libraries anew, which makes much short-lived garbage.
const nodeFlags = [...moduleFlags, '--max-semi-space-size=64'];
// Jest reports on standard error; here the report is the result, so it goes to standard output.
const { status } = spawnSync(
  process.execPath,
  [...nodeFlags, 'node_modules/jest/bin/jest.js', ...process.argv.slice(2)],
  {
    stdio: ['inherit', 1, 1],
  },
);
process.exit(status ?? 1);
