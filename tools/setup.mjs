// Installs and builds, each only when its inputs have changed. Every message goes to standard error.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const BUILD_INPUTS = [
  'apps',
  'libs',
  'proto',
  'tools',
  'buf.gen.yaml',
  'nx.json',
  'package.json',
  'package-lock.json',
  'tsconfig.base.json',
];

function filesUnder(path) {
  if (!statSync(path).isDirectory()) return path.endsWith('.spec.ts') ? [] : [path];
  return readdirSync(path)
    .filter((name) => name !== 'generated')
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

function fingerprint(inputs) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap((input) => filesUnder(join(root, input)))) hash.update(readFileSync(file));
  return hash.digest('hex');
}

function runWhenChanged({ message, inputs, stamp, command }) {
  const stampFile = join(root, stamp);
  const current = fingerprint(inputs);
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === current) return;
  console.error(message);
  const env = { ...process.env, NX_DAEMON: 'false' };
  const { status } = spawnSync(command, { cwd: root, env, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) {
    console.error(`Set-up failed in: ${command}`);
    process.exit(status ?? 1);
  }
  writeFileSync(stampFile, current);
}

runWhenChanged({
  message: 'Installing dependencies...',
  inputs: ['package-lock.json'],
  stamp: 'node_modules/.installed',
  command: 'npm ci --include=dev --loglevel=error',
});
runWhenChanged({
  message: 'Building...',
  inputs: BUILD_INPUTS,
  stamp: 'dist/.built',
  command: 'npx nx run-many --targets=build,types --output-style=static',
});
