// The Dockerfile's steps, carried out with no container engine, and the Compose file's commands on the result.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from 'nint';
import { parse } from 'yaml';
import { ROOT } from '../cache';
import { SMALL } from '../jobs.fixture';
import { NatsServer } from '../nats-server';
import { Part } from '../part';
import { freePort } from '../ports';
import { LISTENING, ROLES } from '../stack';
import { buildImage, type Stage } from './dockerfile';

const folder = mkdtempSync(join(tmpdir(), 'nint-image-'));
let image: Stage;

beforeAll(async () => {
  chmodSync(folder, 0o755);
  image = await buildImage(join(ROOT, 'deploy', 'Dockerfile'), ROOT, folder);
}, 900_000);

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('the image has the build and its production dependencies only, and a user who is not root', () => {
  const app = image.root + image.workdir;
  expect(readdirSync(app).sort()).toEqual(['dist', 'examples', 'node_modules', 'package.json']);
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const forDevelopment = Object.keys(packages).filter((path) => packages[path].dev);
  expect(forDevelopment).toContain('node_modules/jest');
  expect(forDevelopment.filter((path) => existsSync(join(app, path)))).toEqual([]);
  expect(image.user).toMatch(/^[1-9]\d*:\d+$/);
});

test("it solves a job with the Compose file's commands and environment, and writes no file", async () => {
  const { services } = parse(readFileSync(join(ROOT, 'deploy', 'compose.yaml'), 'utf8'), { merge: true });
  const [nats, port] = [await NatsServer.create(), await freePort(ROLES.length + 1)];
  const addressOf = (role: (typeof ROLES)[number]) => `127.0.0.1:${port + ROLES.indexOf(role)}`;
  const http = `127.0.0.1:${port + ROLES.length}`;
  const [uid, gid] = image.user.split(':').map(Number);
  // Only root can become another user, and then only with a Node that this user may run.
  const user = spawnSync(process.execPath, ['--version'], { uid, gid }).status === 0 ? { uid, gid } : {};
  const parts = ROLES.map((role) => {
    const { command, environment } = services[role];
    expect(environment).toMatchObject({ NINT_NATS_URL: 'nats://nats:4222', NINT_ROUNDING_ADDRESS: 'rounding:50051' });
    const addresses = { NINT_LISTEN: addressOf(role), NINT_ROUNDING_ADDRESS: addressOf('rounding') };
    const env = {
      ...image.env,
      ...environment,
      ...addresses,
      NINT_NATS_URL: nats.url,
      NINT_HTTP_LISTEN: http,
      NINT_HIGHS: image.root + image.env.NINT_HIGHS,
    };
    const words = [process.execPath, image.root + image.entrypoint[1], ...command];
    return new Part(role, words, { ready: LISTENING, env, cwd: image.root + image.workdir, ...user });
  });
  const filesNow = () => readdirSync(image.root, { recursive: true }).length;
  const [before, client] = [filesNow(), await connect(addressOf('intake'), { patience: 60 })];
  try {
    await Promise.all([nats, ...parts].map((part) => part.start()));
    expect((await client.solve(SMALL)).status).toBe('optimal');
    const depots = await client.solve(
      { file: join(ROOT, 'examples', 'depots.lp') },
      { lanes: ['binary'], timeLimit: 2 },
    );
    expect(depots.nativeHighs).toMatch(/^1\.15\./);
    const roster = await client.solve({ file: join(ROOT, 'examples', 'ward') }, { workLimit: 0.05 });
    expect([roster.stoppedBy, roster.warnings]).toEqual([expect.stringMatching(/work_limit|proof/), []]);
    for (const path of ['/', '/console.js']) expect((await fetch(`http://${http}${path}`)).status).toBe(200);
    expect((await (await fetch(`http://${http}/v1/examples`)).json()).examples).toContain('ward');
    expect(await Promise.all(parts.map((part) => part.stop()))).toEqual([0, 0, 0, 0]);
    expect(filesNow()).toBe(before);
  } finally {
    client.close();
    await Promise.all([...parts.map((part) => part.stop('SIGKILL')), nats.close('SIGKILL')]);
  }
});
