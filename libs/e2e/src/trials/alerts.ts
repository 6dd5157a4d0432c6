// Real Prometheus scrapes real services and evaluates the project's rules, while the case of each alert is caused.
// Only the rules' durations are shortened.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Client, connect } from '@nint/client';
import { type Broker, LEASE_MILLISECONDS, pause } from '@nint/jobs';
import { JetStreamBroker } from '@nint/jobs/jetstream';
import { neededProgram, ROOT } from '../cache';
import { Authority } from '../credentials';
import { untilHealth } from '../health';
import { Part } from '../part';
import { freePort } from '../ports';
import { scrape } from '../scrape';
import { type Server, Stack } from '../stack';
import { WebhookReceiver } from '../webhook-receiver';
import { marketSplit, smallModel } from '../workloads';
import { fill } from './full-store';

/** The milliseconds that stand for a minute, in a rule's range and in its `for`. */
const MINUTE = { range: 2000, held: 200 };
const POLL_MILLISECONDS = 250;
const PATIENCE_MILLISECONDS = 60_000;
const BACKLOG = { jobs: 30, limit: 35, workLimit: 0.05, waitMilliseconds: 62_000 };
const SQUEEZE_MILLISECONDS = 8000;
const SILENT_TASKS = 16;
const STORE_MEBIBYTES = 64;
const MEBIBYTE = 2 ** 20;
const ENDLESS = { name: 'split.lp', content: marketSplit(1) };

class Prometheus {
  readonly names: string[];
  readonly part: Part;

  constructor(
    private readonly folder: string,
    private readonly port: number,
  ) {
    const rules = readFileSync(join(ROOT, 'deploy', 'monitoring', 'alerts.yaml'), 'utf8')
      .replace(/\[(\d+)m\]/g, (_, minutes) => `[${minutes * MINUTE.range}ms]`)
      .replace(/for: (\d+)([mh])/g, (_, count, unit) => `for: ${count * (unit === 'h' ? 60 : 1) * MINUTE.held}ms`);
    this.names = [...rules.matchAll(/alert: (\w+)/g)].map(([, name]) => name);
    const scraping = { job_name: 'nint', file_sd_configs: [{ files: ['targets.json'], refresh_interval: '1s' }] };
    const global = { scrape_interval: '1s', evaluation_interval: '500ms' };
    writeFileSync(join(folder, 'rules.yaml'), rules);
    writeFileSync(
      join(folder, 'prometheus.yml'),
      JSON.stringify({ global, rule_files: ['rules.yaml'], scrape_configs: [scraping] }),
    );
    const command = [neededProgram('prometheus'), `--web.listen-address=127.0.0.1:${port}`];
    this.part = new Part('prometheus', command, { ready: /ready to receive/, cwd: folder });
  }

  watch(servers: readonly Server[]): void {
    writeFileSync(
      join(this.folder, 'targets.json'),
      JSON.stringify([{ targets: servers.map((one) => one.metricsAddress) }]),
    );
  }

  async firing(): Promise<string[]> {
    const answer = await fetch(`http://127.0.0.1:${this.port}/api/v1/alerts`);
    const { data } = (await answer.json()) as { data: { alerts: { state: string; labels: { alertname: string } }[] } };
    return data.alerts.filter(({ state }) => state === 'firing').map(({ labels }) => labels.alertname);
  }
}

class AlertTrial {
  readonly fired = new Set<string>();
  readonly faults: string[] = [];

  constructor(
    private readonly prometheus: Prometheus,
    private readonly stack: Stack,
    private readonly client: Client,
    private readonly broker: Broker,
    private readonly tell: (line: string) => void,
  ) {}

  /** Waits for alerts that were silent until their case was caused. */
  async expect(
    names: string[],
    cause: string,
    act: () => Promise<unknown>,
    again?: () => Promise<unknown>,
  ): Promise<void> {
    const { prometheus, faults } = this;
    const early = (await prometheus.firing()).filter((name) => names.includes(name) && !this.fired.has(name));
    faults.push(...early.map((name) => `${name} fired before its case`));
    await act();
    let silent = names;
    for (const began = performance.now(); silent.length > 0; await pause(POLL_MILLISECONDS)) {
      if (performance.now() - began > PATIENCE_MILLISECONDS) break;
      await again?.();
      const firing = await prometheus.firing();
      silent = silent.filter((name) => !firing.includes(name));
    }
    faults.push(...silent.map((name) => `${name} stayed silent when ${cause}`));
    for (const name of names) this.fired.add(name);
    this.tell(`when ${cause}: ${names.map((name) => (silent.includes(name) ? `NOT ${name}` : name)).join(', ')}`);
  }

  async expectSilence(when: string): Promise<void> {
    let firing = await this.prometheus.firing();
    for (const began = performance.now(); firing.length > 0 && performance.now() - began < PATIENCE_MILLISECONDS;) {
      await pause(POLL_MILLISECONDS);
      firing = await this.prometheus.firing();
    }
    if (firing.length > 0) this.faults.push(`${firing.join(', ')} fired ${when}`);
    else this.tell(`nothing fires ${when}`);
  }

  async backlog(): Promise<void> {
    const { client, stack } = this;
    const ids: string[] = [];
    const submitAll = async (): Promise<void> => {
      await stack.services.solver.stop('SIGKILL');
      while (ids.length < BACKLOG.jobs) ids.push((await client.submit(ENDLESS, { workLimit: BACKLOG.workLimit })).id);
    };
    await this.expect(['NintJobsStalled', 'NintQueueNearlyFull'], 'no solver runs', submitAll);
    await this.expect(['NintQueueSlow'], 'tasks wait a minute', () =>
      pause(BACKLOG.waitMilliseconds).then(() => stack.services.solver.start()),
    );
    for (const id of ids) await client.cancel(id);
  }

  /** While the solver is paused, another taker draws tickets and falls silent. */
  async silentTaker(): Promise<void> {
    const { client, broker, stack } = this;
    await this.expect(['NintRedeliveries'], 'a taker of tasks falls silent', async () => {
      stack.services.solver.signal('SIGSTOP');
      for (let k = 0; k < SILENT_TASKS; k++) await client.submit({ name: 'small.lp', content: smallModel(k) });
      for (let taken = 0; taken < SILENT_TASKS;) {
        if (await broker.take('quick-normal')) taken++;
        else await pause(POLL_MILLISECONDS);
      }
      await pause(LEASE_MILLISECONDS);
      stack.services.solver.signal('SIGCONT');
    });
  }

  async lostRounding(): Promise<void> {
    const { rounding } = this.stack.services;
    let id = '';
    await this.expect(['NintRoundingUnreachable'], 'rounding is down', async () => {
      await rounding.stop('SIGKILL');
      ({ id } = await this.client.submit(ENDLESS, { workLimit: BACKLOG.workLimit }));
    });
    await rounding.start();
    await this.client.result(id);
  }

  /** A solver is given only a little more memory than its search holds. */
  async tightMemory(): Promise<void> {
    const { client, stack, prometheus } = this;
    const held = async ({ metricsAddress = '' }: Server): Promise<number> =>
      ((await scrape(metricsAddress)).get('nint_worker_memory_bytes') ?? NaN) / MEBIBYTE;
    let solver = stack.services.solver;
    const replace = async (mebibytes: number): Promise<void> => {
      await solver.stop('SIGKILL');
      solver = await stack.replicate('solver', ['--worker-memory', String(Math.max(64, Math.round(mebibytes)))]);
      prometheus.watch(stack.servers());
      await solver.start();
    };
    const source = { name: 'wide.lp', content: marketSplit(1, 15_000) };
    await solver.stop('SIGKILL');
    const { id } = await client.submit(source, { timeLimit: 600, lanes: ['linear-jump'] });
    // A limit that the search is far below is lowered.
    let [limit, lookedAt] = [0, performance.now()];
    const tighten = async (): Promise<void> => {
      if (performance.now() - lookedAt < SQUEEZE_MILLISECONDS) return;
      const now = await held(solver);
      if (now > 0 && now < 0.87 * limit) await replace((limit = 1.1 * now));
      lookedAt = performance.now();
    };
    await this.expect(
      ['NintWorkerMemoryHigh'],
      'a search holds nearly all its memory',
      () => replace((limit = 256)),
      tighten,
    );
    await client.cancel(id);
  }
}

/** Gives what went wrong, in sentences. */
export async function runAlerts(tell: (line: string) => void): Promise<string[]> {
  const folder = mkdtempSync(join(tmpdir(), 'nint-alerts-'));
  const [prometheus, receiver] = [new Prometheus(folder, await freePort()), await WebhookReceiver.start()];
  const secretFile = join(folder, 'secret');
  writeFileSync(secretFile, receiver.secret);
  const one = ['--threads', '1', '--job-threads', '1'];
  const limits = ['--max-jobs', String(BACKLOG.limit), '--max-storage', String(STORE_MEBIBYTES)];
  const intake = [...one, ...limits, '--webhook-url', receiver.url, '--webhook-secret-file', secretFile];
  const stack = await Stack.create({ hasMetrics: true, flags: { intake, strategy: one, solver: one, rounding: one } });
  const [client, broker] = [
    await connect(stack.address, { patience: 0 }),
    new JetStreamBroker({ servers: [stack.nats.url] }),
  ];
  const trial = new AlertTrial(prometheus, stack, client, broker, tell);
  const solveSmall = (): Promise<unknown> => client.solve({ name: 'small.lp', content: smallModel(1) });
  try {
    prometheus.watch(stack.servers());
    await prometheus.part.start();
    await trial.expect(['NintAbsent'], 'nothing runs', async () => undefined);
    await stack.start();
    await untilHealth(stack.servers(), 'SERVING');
    await solveSmall();
    await trial.expectSilence('while all is well');
    await trial.expect(
      ['NintWebhooksFailing'],
      'the receiver answers 500',
      async () => (receiver.answer = () => 500),
      solveSmall,
    );
    receiver.answer = () => 204;
    await trial.silentTaker();
    await trial.backlog();
    await trial.lostRounding();
    const doomed = (): Promise<unknown> => client.solve(ENDLESS, { lanes: ['tabu'], withoutLanes: ['tabu'] });
    await trial.expect(['NintJobsFailing'], 'jobs leave their planning no lane', doomed, doomed);
    await trial.tightMemory();
    await trial.expect(['NintCertificateExpiring'], 'a certificate has two days left', async () => {
      const { certFile, keyFile } = (await Authority.create(folder)).issue('nint');
      await (await stack.replicate('strategy', ['--tls-cert', certFile, '--tls-key', keyFile])).start();
      prometheus.watch(stack.servers());
    });
    const crowd = async (): Promise<void> =>
      fill(broker.buckets.objects, 0.75 * STORE_MEBIBYTES * MEBIBYTE - (await broker.storage()).used);
    await trial.expect(['NintStorageNearlyFull'], 'the store is three quarters full', crowd);
    const ask = (): Promise<unknown> => client.get('0'.repeat(24)).catch(() => undefined);
    await trial.expect(['NintBrokerDown', 'NintCallErrors'], 'NATS is down', () => stack.nats.stop(), ask);
    return [
      ...trial.faults,
      ...prometheus.names.filter((name) => !trial.fired.has(name)).map((name) => `${name} has no case here`),
    ];
  } finally {
    client.close();
    receiver.close();
    await Promise.all([broker.close(), stack.close('SIGKILL'), prometheus.part.stop('SIGKILL')]);
    rmSync(folder, { recursive: true, force: true });
  }
}
