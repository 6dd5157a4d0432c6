// These go no further than the settings, so no socket is opened whatever the address.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { InputError } from '@nint/model';
import { Command } from 'commander';
import { usableCores } from './cpu-limit';
import { serveFlags } from './flags';
import { type ServeFlags, serviceSettingsOf } from './settings';

const JWT = '--jwt-issuer me --jwt-audience you --jwt-keys';

function settingsOf(line: string, variables: Record<string, string> = {}) {
  const command = new Command().exitOverride().configureOutput({ writeErr: () => undefined });
  for (const flag of serveFlags()) command.addOption(flag);
  const replaced = jest.replaceProperty(process, 'env', variables);
  try {
    return serviceSettingsOf(command.parse(line.split(' ').filter(Boolean), { from: 'user' }).opts<ServeFlags>());
  } finally {
    replaced.restore();
  }
}

test('with no settings, a service has its loopback port and no other', () => {
  const unset = { healthListen: undefined, metricsListen: undefined, tls: undefined, nats: undefined };
  expect(settingsOf('')).toMatchObject({ listen: '127.0.0.1:50051', ...unset });
});

describe('beyond loopback', () => {
  test.each(['0.0.0.0:1', '[::]:1', '0:1', 'host.example:1', '127.0.0.1.example:1', 'localhost.example:1'])(
    '%s is bad input without authentication',
    (address) => {
      const listen = () => settingsOf(`--listen ${address} --tls-cert c --tls-key k`);
      expect(listen).toThrow(InputError);
      expect(listen).toThrow('authentication');
    },
  );

  test('a variable that says false allows nothing', () => {
    const variables = { NINT_LISTEN: '0.0.0.0:1', NINT_ALLOW_UNAUTHENTICATED: 'false', NINT_TENANTS: '' };
    expect(() => settingsOf('', variables)).toThrow('authentication');
  });

  test.each(['--tenants t', `${JWT} k`, '--tls-cert c --tls-key k --tls-client-ca a', '--allow-unauthenticated'])(
    '%s allows it',
    (line) => expect(settingsOf(`--listen 0.0.0.0:1 ${line}`).listen).toBe('0.0.0.0:1'),
  );

  test.each(['localhost:1', '127.8.9.1:1', '[::1]:1'])('%s is not', (address) => {
    expect(settingsOf(`--listen ${address}`).listen).toBe(address);
  });
});

test.each([
  ['needs --nats', '--role solver', {}],
  ['HOST:PORT', '--listen 50051', {}],
  ['NINT_NATS_URL', '', { NINT_NATS_URL: 'http://127.0.0.1' }],
  ['NINT_THREADS', '', { NINT_THREADS: '0' }],
  ['such as 12h', '--retention 7', {}],
  ['go together', '--tls-cert c', {}],
  ['need --tls-cert', '--tls-client-ca a', {}],
  ['go together', '--jwt-issuer me', {}],
  ['https URL', `${JWT} http://issuer.example/keys`, {}],
  ['missing: cannot be read', '--nats localhost --nats-user me --nats-password-file missing', {}],
  ['--otlp-endpoint', '--otlp-endpoint collector:4318', {}],
])('a bad setting is refused: %s', (message, line, variables) => {
  expect(() => settingsOf(line, variables)).toThrow(message);
});

test("a password in NATS's URL is refused without being shown", () => {
  expect(() => settingsOf('--nats nats://me:hush@localhost')).toThrow(/^(?!.*hush).*--nats-password-file/);
});

test.each([
  [2, { 'cpu.max': '150000 100000\n' }],
  [1, { 'cpu/cpu.cfs_quota_us': '25000\n', 'cpu/cpu.cfs_period_us': '100000\n' }],
  [64, { 'cpu.max': 'max 100000\n' }],
  [64, { 'cpu/cpu.cfs_quota_us': '-1\n', 'cpu/cpu.cfs_period_us': '100000\n' }],
  [64, {}],
])("of 64 cores, a container's limit leaves %i", (cores, files) => {
  const cgroup = mkdtempSync(join(tmpdir(), 'nint-cgroup-'));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cgroup, name)), { recursive: true });
    writeFileSync(join(cgroup, name), text);
  }
  expect(usableCores(cgroup, 64)).toBe(cores);
  rmSync(cgroup, { recursive: true });
});
