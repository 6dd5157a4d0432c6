// Both overlays, rendered by Kustomize: against the schemas, against what they promise, and run as local processes.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { QUEUES, takerOf } from '@nint/jobs';
import { connect as connectToNats } from 'nats';
import { connect } from 'nint';
import { Authority, issueToken } from '../credentials';
import { HealthProbe, untilHealth } from '../health';
import { SMALL } from '../jobs.fixture';
import { scrape } from '../scrape';
import { ROLES } from '../stack';
import { type Manifest, matches, render } from './kustomize';
import { type Flow, LocalCluster, type Secrets } from './local-cluster';

const PASSWORD = '1e3-begins-like-a-number';
const folder = mkdtempSync(join(tmpdir(), 'nint-overlays-'));
const rendered: Record<string, Manifest[]> = {};
const all = (overlay: string, kind: string) => rendered[overlay].filter((one) => one.kind === kind);
const namesOf = (objects: Manifest[]) => objects.map(({ metadata }) => metadata.name).sort();
const textOf = (file: string) => readFileSync(file, 'utf8');

beforeAll(async () => {
  for (const overlay of ['dev', 'production']) rendered[overlay] = await render(overlay);
}, 600_000);

afterAll(() => rmSync(folder, { recursive: true, force: true }));

/** The schemas let unknown fields pass. But a validator reads each field that it knows, so the unread ones are misspelt. */
function unknownFieldsOf({ apiVersion, kind, ...content }: Manifest): string[] {
  const unread = new Set<string>();
  const watched = (value: unknown, path: string): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    const copy: Manifest = Array.isArray(value) ? [] : {};
    for (const [key, part] of Object.entries(value)) {
      const inner = watched(part, `${path}.${key}`);
      unread.add(`${path}.${key}`);
      Object.defineProperty(copy, key, { enumerable: true, get: () => (unread.delete(`${path}.${key}`), inner) });
    }
    return copy;
  };
  const library = apiVersion.startsWith('keda.sh') ? '@kubernetes-models/keda' : 'kubernetes-models';
  const Model = jest.requireActual(`${library}/${apiVersion}/${kind}`)[kind];
  Model.prototype.validate.call(watched({ apiVersion, kind, ...content }, kind));
  return [...unread];
}

function isAllowed({ from, to, port }: Flow): boolean {
  const allows = (own: Flow['from'], other: Flow['to'], direction: string, peers: string) =>
    all('production', 'NetworkPolicy')
      .filter(({ spec }) => matches(spec.podSelector, own.template.metadata.labels))
      .flatMap(({ spec }) => spec[direction] ?? [])
      .filter((rule) => rule.ports.some((one: Manifest) => one.port === port))
      .flatMap((rule) => rule[peers])
      .some(({ podSelector }) => podSelector && matches(podSelector, other.template.metadata.labels));
  return allows(from, to, 'egress', 'to') && allows(to, from, 'ingress', 'from');
}

/** Starts the pods, and asks each service's probes and metrics port as its manifest gives them. */
async function running(overlay: string, secrets: Secrets, use: (cluster: LocalCluster) => Promise<void>) {
  const cluster = await LocalCluster.create(rendered[overlay], secrets, join(folder, overlay));
  try {
    await Promise.all(cluster.parts.map((part) => part.start()));
    for (const pod of cluster.pods.filter(({ name }) => !name.startsWith('nats'))) {
      const { livenessProbe, readinessProbe } = pod.template.spec.containers[0];
      await untilHealth([{ address: cluster.addressOf(pod, readinessProbe.grpc.port) }], 'SERVING');
      const probe = new HealthProbe(cluster.addressOf(pod, livenessProbe.grpc.port));
      expect(await probe.check(livenessProbe.grpc.service).finally(() => probe.close())).toBe('SERVING');
      const metricsPort = Number(pod.template.metadata.annotations['prometheus.io/port']);
      expect((await scrape(cluster.addressOf(pod, metricsPort))).has('nint_broker_up')).toBe(true);
    }
    await use(cluster);
  } finally {
    await Promise.all(cluster.parts.map((part) => part.stop('SIGKILL')));
  }
}

const addressOf = (cluster: LocalCluster, host: string, port: number) =>
  cluster.addressOf(cluster.resolve(host, port), port);

describe.each(['dev', 'production'])('%s', (overlay) => {
  test('every object is valid, and has no field that its schema lacks', () => {
    expect(rendered[overlay].flatMap(unknownFieldsOf)).toEqual([]);
    const [deployment] = all(overlay, 'Deployment');
    const changed = (spec: object) => unknownFieldsOf({ ...deployment, spec: { ...deployment.spec, ...spec } });
    expect(changed({ replica: 2 })).toEqual(['Deployment.spec.replica']);
    expect(() => changed({ replicas: 'two' })).toThrow('must be integer');
  });

  test('each service has probes, limits, no root, time to drain, and threads by its CPU limit', () => {
    expect(namesOf(all(overlay, 'Deployment'))).toEqual(ROLES.toSorted());
    const amounts = { cpu: expect.anything(), memory: expect.anything() };
    for (const { metadata, spec } of all(overlay, 'Deployment')) {
      expect(spec.template.spec).toMatchObject({
        securityContext: { runAsNonRoot: true },
        terminationGracePeriodSeconds: 30,
        containers: [
          {
            args: ['serve', '--role', metadata.name],
            env: expect.arrayContaining([
              { name: 'NINT_THREADS', valueFrom: { resourceFieldRef: { resource: 'limits.cpu' } } },
            ]),
            resources: { requests: amounts, limits: amounts },
            securityContext: { readOnlyRootFilesystem: true },
          },
        ],
      });
    }
    expect(all(overlay, 'Secret')).toEqual([]);
  });

  test('NATS and the intake know the same limit on storage, which the volume exceeds', () => {
    const data = Object.assign({}, ...all(overlay, 'ConfigMap').map((one) => one.data));
    const [ofServer, ofAccount] = ['max_file_store', 'max_file'].map((key) =>
      Number(new RegExp(`${key}: (\\d+)MB`).exec(data['nats.conf'])?.[1]),
    );
    expect(Number(data.NINT_MAX_STORAGE)).toBe(overlay === 'dev' ? ofServer : ofAccount / 3);
    expect(Number(data.NINT_MAX_STORAGE)).toBeLessThanOrEqual(ofServer);
    const { storage } = all(overlay, 'StatefulSet')[0].spec.volumeClaimTemplates[0].spec.resources.requests;
    expect(ofServer / (1024 * parseInt(storage))).toBe(0.9);
  });
});

test('production scales on every queue of the solver, spreads calls to rounding, and denies by default', () => {
  const [{ spec }] = all('production', 'ScaledObject');
  expect(spec.triggers.map(({ metadata }: Manifest) => metadata.consumer)).toEqual(
    QUEUES.filter((queue) => takerOf(queue) === 'solver'),
  );
  const named = (kind: string, name: string) => all('production', kind).find((one) => one.metadata.name === name)?.spec;
  for (const role of ROLES) expect(named('Deployment', role)).not.toHaveProperty('replicas');
  expect(named('Service', 'rounding').clusterIP).toBe('None');
  expect(namesOf(all('production', 'PodDisruptionBudget'))).toEqual([...ROLES, 'nats'].sort());
  expect(named('NetworkPolicy', 'default-deny')).toEqual({ podSelector: {}, policyTypes: ['Ingress', 'Egress'] });
});

test.concurrent("dev's own commands and environments solve a job", () =>
  running('dev', {}, async (cluster) => {
    const client = await connect(addressOf(cluster, 'intake', 50051));
    expect((await client.solve(SMALL).finally(() => client.close())).status).toBe('optimal');
    const { name, port } = all('dev', 'Ingress')[0].spec.rules[0].http.paths[0].backend.service;
    const { ports } = all('dev', 'Service').find(({ metadata }) => metadata.name === name)?.spec ?? {};
    const backend = addressOf(cluster, name, ports.find((one: Manifest) => one.name === port.name).port);
    expect((await (await fetch(`http://${backend}/v1/jobs`)).json()).jobs).toHaveLength(1);
  }),
);

test.concurrent(
  "production's solve one over TLS with a token, on three synced copies, within the network policies",
  async () => {
    const authority = await Authority.create(folder);
    const ca = textOf(authority.certFile);
    const [own, nats] = ['nint', 'nats'].map((name) => authority.issue(name));
    const secretOf = (pair: typeof own) => ({
      'tls.crt': textOf(pair.certFile),
      'tls.key': textOf(pair.keyFile),
      'ca.crt': ca,
    });
    const token = issueToken(join(folder, 'tenants.json'), 'north');
    const secrets = {
      'nint-tls': secretOf(own),
      'nats-tls': secretOf(nats),
      'nint-tenants': { 'tenants.json': textOf(join(folder, 'tenants.json')) },
      'nats-password': { password: PASSWORD },
    };
    await running('production', secrets, async (cluster) => {
      const solve = async (options: object) => {
        const client = await connect(addressOf(cluster, 'intake', 50051), options);
        return client.solve(SMALL).finally(() => client.close());
      };
      expect((await solve({ tls: { ca }, token, patience: 60 })).status).toBe('optimal');
      await expect(solve({ tls: { ca } })).rejects.toMatchObject({ code: 'UNAUTHENTICATED' });
      await expect(connectToNats({ servers: addressOf(cluster, 'nats', 4222), tls: { ca } })).rejects.toThrow(/Auth/);

      // KEDA reads this page.
      const { account, stream } = all('production', 'ScaledObject')[0].spec.triggers[0].metadata;
      const page = await fetch(
        `http://${addressOf(cluster, 'nats', 8222)}/jsz?acc=${account}&consumers=true&config=true`,
      );
      const { config, account_details } = (await page.json()) as Manifest;
      const streams: Manifest[] = account_details[0].stream_detail;
      expect([config.sync_always, ...streams.map((one) => one.config.num_replicas)]).toEqual([true, 3, 3, 3, 3, 3, 3]);
      expect(streams.find(({ name }) => name === stream)?.consumer_detail).toHaveLength(QUEUES.length);

      // Every service has the address of rounding, but only a solver may use it.
      const denied = cluster.flows.filter((flow) => !isAllowed(flow)).map(({ from, to }) => `${from.name} ${to.name}`);
      expect(denied).toEqual(['intake rounding', 'rounding rounding', 'strategy rounding']);
    });
  },
);
