// The command line, Python and reflection, against `npm run stack`.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { ROOT } from './cache';
import { ENDLESS } from './jobs.fixture';
import { freePort } from './ports';
import { generateStubs, pythonTools } from './python';
import { run } from './run.fixture';
import { CLI } from './stack';
import { wideModel } from './workloads';

const DEPOTS = join(ROOT, 'examples', 'depots.lp');
const folder = mkdtempSync(join(tmpdir(), 'nint-clients-'));
const endless = join(folder, 'split.lp');
const pids: number[] = [];
let stack: ChildProcess;
let address: string;

const execute = (command: readonly string[], env = process.env) => run(command, { env, cwd: folder });
const nint = (...words: string[]) => execute([process.execPath, CLI, ...words]);
const remote = (...words: string[]) => nint(...words, '--server', address);
const withoutTimes = (text: string) => text.replace(/ *[\d.]+ s\b/g, '');

beforeAll(async () => {
  writeFileSync(endless, ENDLESS.content);
  const port = await freePort(4);
  address = `127.0.0.1:${port}`;
  const words = ['tools/stack.mjs', '--port', String(port), '--store', join(folder, 'store')];
  const env = { ...process.env, NINT_THREADS: '1', NINT_JOB_THREADS: '1' };
  const child = spawn(process.execPath, words, { cwd: ROOT, env, stdio: ['ignore', 'pipe', 'ignore'] });
  stack = child;
  for await (const line of createInterface(child.stdout)) {
    if (line.startsWith('Ready')) return;
    pids.push(Number(/pid (\d+)/.exec(line)?.[1]));
  }
  throw new Error('the stack did not start');
});

afterAll(async () => {
  if (stack.exitCode === null && stack.kill('SIGTERM')) await once(stack, 'exit');
  rmSync(folder, { recursive: true, force: true });
});

test('solve --server prints what a local solve prints', async () => {
  const words = ['solve', DEPOTS, '--work-limit', '5'];
  const [here, there] = [await nint(...words), await remote(...words)];
  expect([there.code, withoutTimes(there.stdout)]).toEqual([0, withoutTimes(here.stdout)]);
  expect(there.stderr).toMatch(/^ *[\d.]+ s {2}best \d+ .* by [\w-]+$/m);
  writeFileSync(join(folder, 'bad.lp'), 'min\n x\nst\n x <= <= 1\nend');
  for (const file of ['bad.lp', 'missing.lp']) expect(await remote('solve', file)).toEqual(await nint('solve', file));
});

test('a local solve loads neither Nest, gRPC nor NATS', async () => {
  const spy = join(folder, 'spy.js');
  writeFileSync(spy, "process.on('exit', () => console.error(Object.keys(require.cache).join('\\n')));");
  const { stderr } = await execute([process.execPath, '--require', spy, CLI, 'solve', DEPOTS]);
  expect(stderr).toContain('commander');
  expect(stderr).not.toMatch(/node_modules\/(@nestjs|@grpc|@bufbuild|nats|pino)/);
});

test('Ctrl-C cancels the job, and prints its best solution', async () => {
  const running = remote('solve', endless, '--time-limit', '600', '--json');
  running.child.stderr?.once('data', () => running.child.kill('SIGINT'));
  const { code, stdout } = await running;
  expect([code, JSON.parse(stdout)]).toMatchObject([0, { status: 'feasible', stoppedBy: 'cancel' }]);
  expect(JSON.parse((await remote('jobs', '--json', '--limit', '1')).stdout)).toMatchObject([{ state: 'cancelled' }]);
});

test('submit, jobs, cancel and result', async () => {
  const words = [
    'submit',
    endless,
    '--time-limit',
    '600',
    '--label',
    'site=a=b',
    '--priority',
    'low',
    '--idempotency-key',
    'k',
  ];
  const id = (await remote(...words)).stdout.trim();
  expect(JSON.parse((await remote(...words, '--json')).stdout)).toMatchObject({
    id,
    priority: 'low',
    labels: { site: 'a=b' },
  });
  const listed = await remote('jobs', '--label', 'site=a=b', '--state', 'queued', 'running');
  expect(listed.stdout).toMatch(new RegExp(`^ID +STATE.*\\n${id} .* split +site=a=b\\n$`));
  const waiting = remote('result', id, '--output', 'saved.json');
  await once(waiting.child.stderr ?? waiting.child, 'data');
  expect((await remote('cancel', id)).stdout).toContain('cancelled');
  expect(await waiting).toMatchObject({ code: 0, stdout: expect.stringContaining('interrupted') });
  expect((await nint('check', endless, 'saved.json')).code).toBe(0);
  expect(await remote('result', 'nobody')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no job "nobody"'),
  });
});

test('serve exits 2 for a port that is taken, or a file that is missing', async () => {
  const [taken, missing] = await Promise.all([
    nint('serve', '--listen', address),
    nint('serve', '--listen', address, '--tenants', 'gone'),
  ]);
  expect(taken).toMatchObject({ code: 2, stderr: expect.stringContaining('cannot listen') });
  expect(missing).toMatchObject({ code: 2, stderr: expect.stringContaining('gone: ') });
});

describe('Python, with stubs from plain protoc', () => {
  let python: (...words: string[]) => ReturnType<typeof execute>;

  beforeAll(async () => {
    const tools = await pythonTools();
    const reflection = join(ROOT, 'node_modules', '@grpc', 'reflection', 'build', 'proto', 'grpc', 'reflection', 'v1');
    generateStubs(tools, folder, `-I${reflection}`, 'reflection.proto');
    python = (...words) => execute([tools.python, ...words], tools.env);
  }, 600_000);

  test('the example solves a typed model, and a file in chunks', async () => {
    expect((await python('solve.py', address)).stdout).toMatch(
      /JOB_STATE_SUCCEEDED\nRESULT_STATUS_OPTIMAL 20\n {2}rope = 1\n/,
    );
    writeFileSync(join(folder, 'wide.lp'), wideModel(80_000));
    expect((await python('solve.py', address, 'wide.lp')).stdout).toMatch(
      /RESULT_STATUS_OPTIMAL 80000\n {2}a_variable/,
    );
  });

  test('reflection names the services, and describes them exactly as protoc does', async () => {
    const script = `
import grpc, sys
from google.protobuf.descriptor_pb2 import FileDescriptorProto as File
from reflection_pb2 import ServerReflectionRequest as Request
from reflection_pb2_grpc import ServerReflectionStub
from nint.v1 import intake_pb2, job_pb2, model_pb2, options_pb2, result_pb2
questions = [Request(list_services="*"), Request(file_containing_symbol="nint.v1.IntakeService")]
listed, described = ServerReflectionStub(grpc.insecure_channel(sys.argv[1])).ServerReflectionInfo(iter(questions))
print(*sorted(service.name for service in listed.list_services_response.service))
files = {file.name: file for file in map(File.FromString, described.file_descriptor_response.file_descriptor_proto)}
plain = lambda file: [line for line in str(file).splitlines() if "json_name" not in line]
own = [module.DESCRIPTOR for module in (intake_pb2, job_pb2, model_pb2, options_pb2, result_pb2)]
print(all(plain(files[one.name]) == plain(File.FromString(one.serialized_pb)) for one in own))`;
    expect(await python('-c', script, address)).toMatchObject({
      stdout: 'grpc.health.v1.Health nint.v1.IntakeService\nTrue\n',
    });
  });
});

test('Ctrl-C stops every process of the stack', async () => {
  expect(new Set(pids).size).toBe(5);
  stack.kill('SIGINT');
  expect(await once(stack, 'exit')).toEqual([0, null]);
  for (const pid of pids) expect(() => process.kill(pid, 0)).toThrow('ESRCH');
});
