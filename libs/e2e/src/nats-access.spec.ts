// The ways into a NATS server that is not open to all.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { JetStreamBroker, type NatsAccess } from '@nint/jobs/jetstream';
import { nkeys } from 'nats';
import { Authority } from './credentials';
import { NatsServer } from './nats-server';
import { until } from './run.fixture';

const folder = mkdtempSync(join(tmpdir(), 'nint-access-'));
const brokers: JetStreamBroker[] = [];
let server: NatsServer;

async function start(config: string): Promise<void> {
  server = await NatsServer.create({ config });
  await server.start();
}

/** The first that a new link tells: null for being up, or else its trouble. */
function open(access: Omit<NatsAccess, 'servers'>): Promise<string | null> {
  const servers = [server.url.replace('127.0.0.1', 'localhost')];
  return new Promise((onChange) => brokers.push(new JetStreamBroker({ ...access, servers, onChange })));
}

afterEach(async () => {
  await Promise.all(brokers.splice(0).map((broker) => broker.close()));
  await server.close('SIGKILL');
});

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('mutual TLS and a password, which is read again at each connection', async () => {
  const authority = await Authority.create(folder);
  const [own, ours, caFile] = [authority.issue('nats'), authority.issue('nint'), authority.certFile];
  await start(`
    tls { cert_file: "${own.certFile}", key_file: "${own.keyFile}", ca_file: "${caFile}", verify: true, timeout: 30 }
    authorization { user: nint, password: right, timeout: 30 }`);
  const access = { user: 'nint', passwordFile: join(folder, 'password'), caFile, ...ours };
  writeFileSync(access.passwordFile, 'wrong');
  expect(await open(access)).toMatch(/Authorization/);
  writeFileSync(access.passwordFile, 'right\r\n');
  await until(() => brokers[0].isUp());
  expect(await open({ ...access, caFile: undefined })).toMatch(/certificate|verify/);
  expect(await open({ ...access, certFile: undefined, keyFile: undefined })).not.toBeNull();
});

test("a user's JWT and seed", async () => {
  const [operator, system, account] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createAccount()];
  const user = nkeys.createUser();
  const jwtOf = (subject: typeof user, issuer: typeof user, nats: object) => {
    const claims = { iat: 1, sub: subject.getPublicKey(), iss: issuer.getPublicKey(), nats: { version: 2, ...nats } };
    const parts = [{ typ: 'JWT', alg: 'ed25519-nkey' }, claims].map((part) => Buffer.from(JSON.stringify(part)));
    const signed = parts.map((part) => part.toString('base64url')).join('.');
    return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString('base64url')}`;
  };
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const limits = { ...unlimited, conn: -1, disk_storage: -1, streams: -1, consumer: -1 };
  await start(`
    operator: "${jwtOf(operator, operator, { type: 'operator' })}"
    system_account: ${system.getPublicKey()}
    authorization { timeout: 30 }
    resolver: MEMORY
    resolver_preload {
      ${system.getPublicKey()}: "${jwtOf(system, operator, { type: 'account' })}"
      ${account.getPublicKey()}: "${jwtOf(account, operator, { type: 'account', limits })}"
    }`);
  const block = (name: string, text: string) => `-----BEGIN ${name}-----\n${text}\n------END ${name}------\n\n`;
  const credsFile = join(folder, 'user.creds');
  const jwt = block('NATS USER JWT', jwtOf(user, account, { type: 'user', ...unlimited }));
  writeFileSync(credsFile, jwt + block('USER NKEY SEED', Buffer.from(user.getSeed()).toString()));
  expect([await open({ credsFile }), await open({})]).toEqual([null, expect.stringMatching(/Authorization/)]);
});
