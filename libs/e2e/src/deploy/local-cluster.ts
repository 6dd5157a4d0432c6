// Runs rendered workloads as local processes, as a kubelet would, but with each address mapped to loopback and each
// volume to a scratch folder. A Deployment gets one pod, and a pod its first container.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../cache';
import { natsProgram } from '../nats-program';
import { Part } from '../part';
import { freePort } from '../ports';
import { LISTENING } from '../stack';
import { type Manifest, matches } from './kustomize';

const ADDRESS = /([a-z\d][a-z\d.-]*):(\d{4,5})\b/g;
/** Where the image has the package. */
const IMAGE_ROOT = '/app';

export type Secrets = Readonly<Record<string, Readonly<Record<string, string>>>>;

export interface Pod {
  readonly name: string;
  readonly template: Manifest;
  /** The loopback port for each of the container's. */
  readonly ports: ReadonlyMap<number, number>;
}

/** A connection that a pod's settings tell it to make. */
export interface Flow {
  readonly from: Pod;
  readonly to: Pod;
  readonly port: number;
}

async function podsOf({ kind, metadata, spec }: Manifest): Promise<Pod[]> {
  const ordinals = kind === 'StatefulSet' ? [...Array(spec.replicas).keys()].map((k) => `-${k}`) : [''];
  const ports = spec.template.spec.containers[0].ports as { containerPort: number }[];
  const podOf = async (ordinal: string): Promise<Pod> => {
    const first = await freePort(ports.length);
    const mapped = new Map(ports.map(({ containerPort }, k) => [containerPort, first + k]));
    return { name: metadata.name + ordinal, template: spec.template, ports: mapped };
  };
  return Promise.all(ordinals.map(podOf));
}

export class LocalCluster {
  readonly flows: Flow[] = [];
  readonly parts: Part[] = [];

  private constructor(
    private readonly objects: readonly Manifest[],
    private readonly secrets: Secrets,
    private readonly folder: string,
    readonly pods: readonly Pod[],
  ) {}

  /** Nothing is started yet. */
  static async create(objects: readonly Manifest[], secrets: Secrets, folder: string): Promise<LocalCluster> {
    const workloads = objects.filter(({ kind }) => kind === 'Deployment' || kind === 'StatefulSet');
    const cluster = new LocalCluster(objects, secrets, folder, (await Promise.all(workloads.map(podsOf))).flat());
    const programs = { node: process.execPath, 'nats-server': await natsProgram() };
    cluster.parts.push(...cluster.pods.map((pod) => cluster.partOf(pod, programs)));
    return cluster;
  }

  /** Where a pod's port is here. */
  addressOf(pod: Pod, port: number, host = 'localhost'): string {
    if (!pod.ports.has(port)) throw new Error(`${pod.name} does not declare the port ${port}`);
    return `${host}:${pod.ports.get(port)}`;
  }

  /** The pod behind `SERVICE` or `POD.SERVICE`. Any other name is an error, so nothing leaves the machine. */
  resolve(host: string, port: number): Pod {
    const [service, podName] = host.split('.').reverse();
    const { spec } = this.objectOf('Service', service);
    const isServed = (spec.ports as Manifest[]).some((one) => one.port === port);
    const pod = this.pods.find(
      ({ name, template }) =>
        matches({ matchLabels: spec.selector }, template.metadata.labels) && (podName ?? name) === name,
    );
    if (!pod || !isServed) throw new Error(`no pod serves ${host}:${port}`);
    return pod;
  }

  private objectOf(kind: string, name: string): Manifest {
    const found = this.objects.find((one) => one.kind === kind && one.metadata.name === name);
    if (!found) throw new Error(`there is no ${kind} named ${name}`);
    return found;
  }

  private environmentOf(pod: Pod, { envFrom = [], env = [], resources }: Manifest): Record<string, string> {
    const values: Record<string, string> = {};
    for (const { configMapRef } of envFrom) Object.assign(values, this.objectOf('ConfigMap', configMapRef.name).data);
    for (const { name, value, valueFrom: { fieldRef, resourceFieldRef, secretKeyRef } = {} as Manifest } of env) {
      if (fieldRef?.fieldPath === 'metadata.name') values[name] = pod.name;
      else if (resourceFieldRef?.resource === 'limits.cpu') values[name] = resources.limits.cpu;
      else if (secretKeyRef) values[name] = this.secrets[secretKeyRef.name][secretKeyRef.key];
      else values[name] = (value as string).replace(/\$\((\w+)\)/g, (whole, other: string) => values[other] ?? whole);
    }
    return values;
  }

  private partOf(pod: Pod, programs: Readonly<Record<string, string>>): Part {
    const { containers, volumes } = pod.template.spec as { containers: Manifest[]; volumes: Manifest[] };
    const [container] = containers;
    const mounts = container.volumeMounts as { name: string; mountPath: string }[];
    const root = join(this.folder, pod.name);
    const paths = new RegExp(`(?<![\\w/.])(${[IMAGE_ROOT, ...mounts.map((one) => one.mountPath)].join('|')})\\b`, 'g');
    const mapAddress = (_whole: string, host: string, port: string): string => {
      if (host === '0.0.0.0') return this.addressOf(pod, +port, '127.0.0.1');
      const flow = { from: pod, to: this.resolve(host, +port), port: +port };
      this.flows.push(flow);
      return this.addressOf(flow.to, flow.port);
    };
    const localise = (text: string): string =>
      text.replace(ADDRESS, mapAddress).replace(paths, (path) => (path === IMAGE_ROOT ? ROOT : root + path));
    for (const { name, mountPath } of mounts) {
      const { configMap, secret } = volumes.find((volume) => volume.name === name) ?? {};
      const files = configMap
        ? this.objectOf('ConfigMap', configMap.name).data
        : secret && this.secrets[secret.secretName];
      mkdirSync(root + mountPath, { recursive: true });
      for (const [file, text] of Object.entries<string>(files ?? {})) {
        writeFileSync(join(root + mountPath, file), configMap ? localise(text) : text);
      }
    }
    const env = Object.entries(this.environmentOf(pod, container)).map(([name, value]) => [name, localise(value)]);
    const [program, ...words] = [...container.command, ...(container.args ?? [])] as string[];
    const ready = program === 'node' ? LISTENING : /Server is ready/;
    return new Part(pod.name, [programs[program], ...words.map(localise)], { ready, env: Object.fromEntries(env) });
  }
}
