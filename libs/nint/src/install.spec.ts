import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';

const STEPS = ['install', 'reports', 'schedules', 'serves', 'loads', 'hasTypes'];

test('the packed tarball installs in an empty folder, and the command and the library work there', async () => {
  const { stdout } = await promisify(execFile)(process.execPath, [
    join(__dirname, '../../../tools/try-install.mjs'),
    'tarball',
  ]);
  expect(stdout.match(/(?<=^tarball: )\w+/gm)).toEqual(STEPS);
}, 600_000);
