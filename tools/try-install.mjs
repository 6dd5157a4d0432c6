// `node tools/try-install.mjs tarball|git`: installs nint in an empty folder outside the checkout, and uses it there.
// The tarball is of the present build, and the git install is of the last commit.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './steps.mjs';

const LONGEST_STEP_MILLISECONDS = 600_000;
const MODEL = 'node_modules/nint/examples/depots.lp';
const OPTIMUM = 1448;
const NINT = 'node_modules/.bin/nint';

const scratch = mkdtempSync(join(tmpdir(), 'nint-install-'));
const folder = join(scratch, 'user');
// What `npm run` puts in the environment speaks of the checkout, and a user's shell has none of it.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache)$)|NINT_|NODE_PATH$|INIT_CWD$)/.test(name),
  ),
);

function run(program, words, cwd = folder) {
  return execFileSync(program, words, {
    cwd,
    env,
    encoding: 'utf8',
    stdio: 'pipe',
    timeout: LONGEST_STEP_MILLISECONDS,
  });
}

const SOURCES = {
  tarball() {
    const packed = run('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', scratch], root);
    return join(scratch, packed.trim().split('\n').at(-1));
  },
  git: () => `git+${pathToFileURL(root).href.replace(/\/$/, '')}#${run('git', ['rev-parse', 'HEAD'], root).trim()}`,
};

function solves(...words) {
  assert.equal(Math.round(JSON.parse(run(NINT, ['solve', MODEL, '--json', ...words])).objective), OPTIMUM);
}

function reports() {
  solves('--report', 'model.html');
  assert.match(readFileSync(join(folder, 'model.html'), 'utf8'), /^<!doctype html>[^]*open_harbour/);
}

function schedules() {
  run(NINT, ['solve', 'node_modules/nint/examples/ward', '--work-limit', '0.05', '--report', 'ward.html']);
  assert.match(readFileSync(join(folder, 'ward.html'), 'utf8'), /^<!doctype html>[^]*<table/);
}

async function serves() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const address = `127.0.0.1:${probe.address().port}`;
  await new Promise((resolve) => probe.close(resolve));
  const words = ['serve', '--listen', address, '--threads', '1', '--log-level', 'info'];
  const server = spawn(NINT, words, { cwd: folder, env, stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(server, 'exit');
  try {
    await Promise.race([once(server.stderr, 'data'), ended]);
    solves('--server', address);
  } finally {
    server.kill();
  }
  assert.deepEqual(await ended, [0, null]);
}

const USE = `solveFile('${MODEL}').then((result) => console.log(Math.round(result.objective ?? 0)));`;

function loads() {
  writeFileSync(join(folder, 'use.cjs'), `const { solveFile } = require('nint');\n${USE}`);
  writeFileSync(join(folder, 'use.mjs'), `import { solveFile } from 'nint';\n${USE}`);
  for (const script of ['use.cjs', 'use.mjs']) assert.equal(Number(run(process.execPath, [script])), OPTIMUM);
}

function hasTypes() {
  const source = `import { solveFile } from 'nint';\n${USE}\n// @ts-expect-error\nvoid solveFile('m.lp', { timeLimit: '1' });\n`;
  const files = ['use.cts', 'use.mts'];
  for (const file of files) writeFileSync(join(folder, file), source);
  const flags = ['--noEmit', '--strict', '--module', 'node20', '--skipDefaultLibCheck'];
  run('node_modules/.bin/tsc', [...flags, ...files]);
}

try {
  const kind = process.argv[2];
  assert(Object.hasOwn(SOURCES, kind), 'name one of: tarball, git');
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  const compiler = `typescript@${packages['node_modules/typescript'].version}`;
  const install = () =>
    run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', SOURCES[kind](), compiler]);
  for (const step of [install, reports, schedules, serves, loads, hasTypes]) {
    const began = performance.now();
    await step();
    console.log(`${kind}: ${step.name} (${((performance.now() - began) / 1000).toFixed(1)} s)`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
