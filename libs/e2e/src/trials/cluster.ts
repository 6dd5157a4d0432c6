// Both overlays on a real control plane: every Pod is admitted under `restricted`, and an upgrade keeps the scale.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../cache';
import { ControlPlane, settled } from '../deploy/control-plane';
import type { Manifest } from '../deploy/kustomize';

const NAMESPACES = { dev: 'nint-dev', production: 'nint' };
const SCALE = 3;

/** It lets the API server store KEDA's object. Nothing acts on it. */
const SCALED_OBJECTS = {
  apiVersion: 'apiextensions.k8s.io/v1',
  kind: 'CustomResourceDefinition',
  metadata: { name: 'scaledobjects.keda.sh' },
  spec: {
    group: 'keda.sh',
    scope: 'Namespaced',
    names: { kind: 'ScaledObject', plural: 'scaledobjects' },
    versions: [
      {
        name: 'v1alpha1',
        served: true,
        storage: true,
        schema: { openAPIV3Schema: { type: 'object', 'x-kubernetes-preserve-unknown-fields': true } },
      },
    ],
  },
};

async function itemsOf(plane: ControlPlane, namespace: string, kinds: string): Promise<Manifest[]> {
  return (JSON.parse(await plane.kubectl(`-n ${namespace} get ${kinds} -o json`)) as { items: Manifest[] }).items;
}

async function missingPods(plane: ControlPlane, namespace: string): Promise<string[]> {
  const items = await itemsOf(plane, namespace, 'deployments,statefulsets,pods');
  const podsOf = (name: string): number =>
    items.filter(({ kind, metadata }) => kind === 'Pod' && metadata.labels['app.kubernetes.io/name'] === name).length;
  return items
    .filter(({ kind, metadata, spec }) => kind !== 'Pod' && podsOf(metadata.name) < spec.replicas)
    .map(({ metadata }) => `${namespace}/${metadata.name} lacks Pods`);
}

async function tryOverlay(
  plane: ControlPlane,
  folder: string,
  overlay: keyof typeof NAMESPACES,
  tell: (line: string) => void,
): Promise<string[]> {
  const namespace = NAMESPACES[overlay];
  const apply = (): Promise<string> => plane.kubectl(`apply -k deploy/overlays/${overlay}`);
  const applied = (await apply()).trim().split('\n');
  const faults = await settled(() => missingPods(plane, namespace));
  const [pods, ingresses] = [await itemsOf(plane, namespace, 'pods'), await itemsOf(plane, namespace, 'ingresses')];
  if (ingresses.length !== 1) faults.push(`${overlay} has ${ingresses.length} Ingresses`);
  const plain = await plane
    .kubectl(`-n ${namespace} run plain --image=nint --dry-run=server`)
    .catch((error: Error) => error.message);
  if (!plain.includes('violates PodSecurity "restricted'))
    faults.push(`${namespace} admits a Pod that is not restricted`);
  tell(`${overlay}: ${applied.length} objects applied, and ${pods.length} Pods admitted under "restricted"`);

  await plane.kubectl(`-n ${namespace} scale deployment intake strategy rounding --replicas=${SCALE}`);
  const file = join(folder, 'deploy', overlay === 'dev' ? 'base' : 'overlays/production', 'kustomization.yaml');
  writeFileSync(file, readFileSync(file, 'utf8').replace(/newTag: [\w.]+/, 'newTag: next'));
  await apply();
  for (const { metadata, spec } of await itemsOf(plane, namespace, 'deployments')) {
    if (spec.template.spec.containers[0].image !== 'nint:next') faults.push(`${metadata.name} was not upgraded`);
    if (metadata.name !== 'solver' && spec.replicas !== SCALE)
      faults.push(`an upgrade undid the scale of ${metadata.name}`);
  }
  tell(`${overlay}: scaled to ${SCALE}, and upgraded`);
  return faults;
}

/** Gives what went wrong, in sentences. */
export async function runCluster(tell: (line: string) => void): Promise<string[]> {
  const folder = mkdtempSync(join(tmpdir(), 'nint-cluster-'));
  const plane = new ControlPlane(folder);
  try {
    cpSync(join(ROOT, 'deploy'), join(folder, 'deploy'), { recursive: true });
    await plane.start();
    tell((await plane.kubectl('version')).trim().split('\n').at(-1) ?? '');
    await plane.kubectl('apply -f -', JSON.stringify(SCALED_OBJECTS));
    await plane.kubectl('wait --for=condition=Established crd/scaledobjects.keda.sh');
    return [
      ...(await tryOverlay(plane, folder, 'production', tell)),
      ...(await tryOverlay(plane, folder, 'dev', tell)),
    ];
  } finally {
    await plane.stop();
    rmSync(folder, { recursive: true, force: true });
  }
}
