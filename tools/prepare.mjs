// npm runs this after `npm ci` or `npm install` here, before `npm pack`, and in the clone of a git install.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { INSTALL, isInsideSetUp, root, setUp, stamp } from './steps.mjs';

const hasJustInstalled = ['ci', 'install'].includes(process.env.npm_command) && existsSync(join(root, 'node_modules'));

if (isInsideSetUp) {
  // The set-up that began this install builds next.
} else if (hasJustInstalled && !existsSync(join(root, 'node_modules/nx'))) {
  console.error('The build tools were left out, so nothing is built.');
} else {
  if (hasJustInstalled) stamp(INSTALL);
  setUp();
}
