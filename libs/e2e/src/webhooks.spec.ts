import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from 'nint';
import { SMALL } from './jobs.fixture';
import { NatsServer } from './nats-server';
import { until } from './run.fixture';
import { Server } from './stack';
import { WebhookReceiver } from './webhook-receiver';

test('a notice is signed, follows no redirect, and outlasts its job and the death of every process', async () => {
  const [folder, receiver, nats] = [
    mkdtempSync(join(tmpdir(), 'nint-webhooks-')),
    await WebhookReceiver.start(),
    await NatsServer.create(),
  ];
  // The receiver knows only the second secret, as while they are changed.
  writeFileSync(join(folder, 'secrets'), `whsec_${'A'.repeat(32)}\r\n${receiver.secret}\r\n`);
  const webhook = ['--webhook-url', receiver.url, '--webhook-secret-file', join(folder, 'secrets')];
  const server = await Server.create(['--role', 'intake', '--nats', nats.url, ...webhook]);
  const client = await connect(server.address, { patience: 60 });
  try {
    receiver.answer = () => 307;
    await Promise.all([nats.start(), server.start()]);
    const { id } = await client.submit(SMALL);
    await client.cancel(id);
    await client.delete(id);
    await until(() => receiver.received.length >= 2);
    await Promise.all([nats.stop('SIGKILL'), server.stop('SIGKILL')]);
    receiver.answer = () => 200;
    await Promise.all([nats.start(), server.start()]);
    await until(() => receiver.taken(id).length > 0);
    expect(receiver.taken(id)[0].notice).toMatchObject({ type: 'job.cancelled', data: { id, status: 'no_solution' } });
    expect(new Set(receiver.received.map((one) => `${one.path} ${one.id}`))).toEqual(
      new Set([`/hook ${receiver.received[0].id}`]),
    );
    expect([receiver.forged, server.lines.join().includes(receiver.secret)]).toEqual([0, false]);
  } finally {
    client.close();
    receiver.close();
    await Promise.all([server.stop('SIGKILL'), nats.close('SIGKILL')]);
    rmSync(folder, { recursive: true });
  }
});
