// A real Kubernetes API server and controller manager on loopback. With no node, Pods are admitted and stay Pending.
import { execFile } from 'node:child_process';
import { generateKeyPairSync, randomUUID } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { neededProgram } from '../cache';
import { Part } from '../part';
import { freePort } from '../ports';

const PATIENCE_MILLISECONDS = 120_000;
const POLL_MILLISECONDS = 1000;

/** Repeats a look until it finds nothing wrong, and otherwise gives what it found last. */
export async function settled(look: () => Promise<string[]>): Promise<string[]> {
  for (const began = performance.now(); ; await setTimeout(POLL_MILLISECONDS)) {
    const faults = await look().catch((error: Error) => [error.message]);
    if (faults.length === 0 || performance.now() - began > PATIENCE_MILLISECONDS) return faults;
  }
}

export class ControlPlane {
  private readonly parts: Part[] = [];

  constructor(private readonly folder: string) {}

  async start(): Promise<void> {
    const [first, token] = [await freePort(3), randomUUID()];
    const [store, peers, server] = [
      `http://127.0.0.1:${first}`,
      `http://127.0.0.1:${first + 1}`,
      `https://127.0.0.1:${first + 2}`,
    ];
    const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
    const kubeconfig = {
      ...{ apiVersion: 'v1', kind: 'Config', 'current-context': 'trial' },
      clusters: [{ name: 'trial', cluster: { server, 'certificate-authority': 'certs/apiserver.crt' } }],
      users: [{ name: 'trial', user: { token } }],
      contexts: [{ name: 'trial', context: { cluster: 'trial', user: 'trial' } }],
    };
    writeFileSync(join(this.folder, 'sa.key'), privateKey.export({ type: 'pkcs1', format: 'pem' }));
    writeFileSync(join(this.folder, 'tokens.csv'), `${token},admin,admin,system:masters\n`);
    writeFileSync(join(this.folder, 'kubeconfig'), JSON.stringify(kubeconfig));
    await this.run('etcd', /ready to serve client requests/, {
      ...{ 'data-dir': 'etcd', 'listen-client-urls': store, 'advertise-client-urls': store },
      ...{ 'listen-peer-urls': peers, 'initial-advertise-peer-urls': peers, 'initial-cluster': `default=${peers}` },
    });
    await this.run('kube-apiserver', /Serving securely/, {
      ...{
        'etcd-servers': store,
        'bind-address': '127.0.0.1',
        'advertise-address': '127.0.0.1',
        'secure-port': first + 2,
      },
      ...{ 'cert-dir': 'certs', 'endpoint-reconciler-type': 'none', 'token-auth-file': 'tokens.csv' },
      ...{ 'authorization-mode': 'RBAC', 'service-cluster-ip-range': '10.96.0.0/24', 'service-account-issuer': server },
      ...{ 'service-account-key-file': 'sa.key', 'service-account-signing-key-file': 'sa.key' },
    });
    const [trouble] = await settled(() => this.kubectl('get --raw /readyz').then(() => []));
    if (trouble) throw new Error(trouble);
    await this.run('kube-controller-manager', /Starting/, {
      ...{ kubeconfig: 'kubeconfig', 'secure-port': 0, 'leader-elect': false, 'flex-volume-plugin-dir': 'flex' },
      ...{ 'service-account-private-key-file': 'sa.key', 'root-ca-file': 'certs/apiserver.crt' },
    });
  }

  /** It knows only this control plane. A warning, such as one of Pod Security, is an error. */
  kubectl(line: string, input = ''): Promise<string> {
    const words = ['--kubeconfig=kubeconfig', '--cache-dir=cache', '--warnings-as-errors', ...line.split(' ')];
    return new Promise((resolve, reject) => {
      execFile(neededProgram('kubectl'), words, { cwd: this.folder, maxBuffer: Infinity }, (error, stdout) =>
        error ? reject(error) : resolve(stdout),
      )
        .stdin?.on('error', () => undefined)
        .end(input);
    });
  }

  async stop(): Promise<void> {
    await Promise.all(this.parts.map((part) => part.stop('SIGKILL')));
  }

  private run(name: string, ready: RegExp, flags: Record<string, string | number | boolean>): Promise<void> {
    const words = Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`);
    const part = new Part(name, [neededProgram(name), ...words], { ready, cwd: this.folder });
    this.parts.push(part);
    return part.start();
  }
}
