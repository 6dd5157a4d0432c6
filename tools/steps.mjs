// Installs and builds, each only when its inputs have changed. Every message goes to standard error.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));
export const isInsideSetUp = process.env.NINT_SETTING_UP === root;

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

/** Records that a step is done for its present inputs. */
export function stamp(step, current = fingerprint(step.inputs)) {
  const file = join(root, step.stamp);
  // The old file may be a link that another checkout shares.
  rmSync(file, { force: true });
  writeFileSync(file, current);
}

function runWhenChanged(step) {
  const stampFile = join(root, step.stamp);
  const current = fingerprint(step.inputs);
  if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === current) return;
  console.error(step.message);
  // An outer npm's flags, as in `npm pack --dry-run` or `npm link`, are not meant for this one.
  const ownFlags = { npm_config_dry_run: 'false', npm_config_global: 'false' };
  const env = { ...process.env, ...ownFlags, NX_DAEMON: 'false', NINT_SETTING_UP: root };
  const { status } = spawnSync(step.command, { cwd: root, env, shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) {
    console.error(`Set-up failed in: ${step.command}`);
    process.exit(status ?? 1);
  }
  stamp(step, current);
}

export const INSTALL = {
  message: 'Installing dependencies...',
  inputs: ['package-lock.json'],
  stamp: 'node_modules/.installed',
  command: 'npm ci --include=dev --loglevel=error',
};

const BUILD = {
  message: 'Building...',
  inputs: BUILD_INPUTS,
  stamp: 'dist/.built',
  command: 'npx nx run-many --targets=build,types --output-style=static',
};

export function setUp() {
  [INSTALL, BUILD].forEach(runWhenChanged);
}
