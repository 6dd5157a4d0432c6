import { execFileSync, spawnSync } from 'node:child_process';
import { copyFileSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { cachedFolder, findProgram, ROOT } from './cache';
import { unpackDebian } from './debian';

const PACKAGES = [
  'python3-grpcio',
  'python3-protobuf',
  'protobuf-compiler',
  'protobuf-compiler-grpc',
  'libprotobuf-dev',
];

export interface PythonTools {
  readonly python: string;
  /** The words that run `protoc` with the well-known types and gRPC's Python plugin. */
  readonly protoc: readonly string[];
  readonly env: NodeJS.ProcessEnv;
}

/** An independent gRPC toolchain: the machine's own `grpcio-tools`, or else Debian's packages. */
export async function pythonTools(): Promise<PythonTools> {
  const env = { ...process.env, no_grpc_proxy: '127.0.0.1,localhost' };
  if (spawnSync('python3', ['-c', 'import grpc, grpc_tools']).status === 0) {
    return { python: 'python3', protoc: ['python3', '-m', 'grpc_tools.protoc'], env };
  }
  if (!findProgram('apt-get')) throw new Error('The tests need gRPC for Python: pip install grpcio grpcio-tools');
  const usr = join(await cachedFolder('python-grpc', (folder) => unpackDebian(PACKAGES, folder)), 'usr');
  const libraries = readdirSync(join(usr, 'lib')).map((name) => join(usr, 'lib', name));
  const plugin = `--plugin=protoc-gen-grpc_python=${join(usr, 'bin', 'grpc_python_plugin')}`;
  return {
    python: '/usr/bin/python3',
    protoc: [join(usr, 'bin', 'protoc'), plugin, `-I${join(usr, 'include')}`],
    env: {
      ...env,
      LD_LIBRARY_PATH: libraries.join(delimiter),
      PYTHONPATH: join(usr, 'lib', 'python3', 'dist-packages'),
    },
  };
}

/** Puts the gRPC clients in a folder, with the stubs of our protos and of any others that the words name. */
export function generateStubs(
  { protoc: [program, ...words], env }: PythonTools,
  folder: string,
  ...more: string[]
): void {
  const ours = readdirSync(join(ROOT, 'proto', 'nint', 'v1')).map((name) => `nint/v1/${name}`);
  const outputs = ['--python_out=.', '--grpc_python_out=.'];
  execFileSync(program, [...words, `-I${join(ROOT, 'proto')}`, ...outputs, ...more, ...ours], { cwd: folder, env });
  for (const name of ['solve.py', 'replan.py'])
    copyFileSync(join(ROOT, 'libs', 'e2e', 'python', name), join(folder, name));
}
