// Records what a built release stores and saves, so that later releases can be tested against it:
//   npm run release:record -- BUILT_CHECKOUT released/vN
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import type * as Clients from '@nint/client';
import type { JobEvent } from '@nint/jobs';
import type { RosterDefinition, RuleDefinition } from '@nint/problems/kinds';
import { ROOT } from '../cache';
import { untilEvent } from '../jobs.fixture';
import { NatsServer } from '../nats-server';
import { Part } from '../part';
import { freePort } from '../ports';
import { LISTENING, type Role, ROLES } from '../stack';
import { gather } from '../trials/verdicts';

type Case = [source: Clients.ProblemSource, options?: Clients.SubmitOptions];

const [release, target] = process.argv.slice(2).map((path) => resolve(path));
const cli = join(release, 'dist', 'cli.js');
const library = createRequire(cli)('./index.js') as typeof Clients & {
  readRoster(path: string): Promise<{ roster: RosterDefinition }>;
};
const example = (name: string): string => join(ROOT, 'examples', name);
const nint = (...words: string[]): string =>
  execFileSync(process.execPath, [cli, ...words], { cwd: target, encoding: 'utf8' });

/** Enough work for a solution; and so much that the solver is killed before it ends. */
const WORK = { short: 0.3, long: 1.5 };

/** With these, the sample ward has a rule of every type. */
const RARER_RULES: RuleDefinition[] = [
  { rule: 'minShifts', limit: 12, weight: 1 },
  { rule: 'minWeeklyHours', limit: 20, weight: 1 },
  { rule: 'fairHours', limit: 8, weight: 1 },
  { rule: 'forbiddenSuccession', shift: 'E', next: 'N', weight: 2 },
];

function saveFiles(): void {
  const solve = (name: string, output: string, ...more: string[]): string =>
    nint('solve', example(name), '--work-limit', String(WORK.short), '--output', output, ...more);
  solve('depots.lp', 'depots.result.json');
  solve('depots.lp', 'depots.sol');
  solve('depots.lp', 'depots.csv');
  solve('plants.json', 'plants.result.json');
  solve('ward', 'ward.result.json');
  solve('ward', 'ward.grid.csv');
  solve('ward', 'ward.rows.csv', '--layout', 'rows');
  nint('reformulate', example('crews.lp'), '--to', 'qubo', '--output', 'crews.qubo.json');
  writeFileSync(join(target, 'token.txt'), nint('token', 'ward', '--tenants', 'tenants.json'));
  copyFileSync(join(release, 'dist', 'index.d.ts'), join(target, 'index.d.ts'));
}

async function casesOf(): Promise<{ main: Record<string, Case>; more: Record<string, Case> }> {
  const { roster } = await library.readRoster(example('ward'));
  const { assignments } = createRequire(cli)(join(target, 'ward.result.json')).schedule;
  const rules = [...(roster.rules ?? []), ...RARER_RULES];
  const replan = { ...roster, rules, frozenBefore: 7, pinned: assignments.slice(-1), published: assignments };
  return {
    main: {
      depots: [{ file: example('depots.lp') }],
      ward: [{ roster }],
      plants: [{ file: example('plants.json') }],
    },
    more: {
      reactors: [{ file: example('reactors.json') }],
      'either-or': [{ file: join(ROOT, 'released', 'either-or.lp') }, { start: { lot: 9 } }],
      replan: [{ roster: replan }, { startSchedule: { assignments } }],
      'compiled-plants': [{ file: example('plants.json') }, { strategy: 'binary' }],
    },
  };
}

async function saveJobs(nats: NatsServer, parts: Record<Role, Part>, client: Clients.Client): Promise<void> {
  const { main, more } = await casesOf();
  const submit = (stage: string, cases: Record<string, Case>, workLimit: number): Promise<string[]> =>
    Promise.all(
      Object.entries(cases).map(
        async ([name, [source, options]]) =>
          (await client.submit(source, { workLimit, ...options, labels: { stage, name } })).id,
      ),
    );
  const reach = (ids: string[], test: (event: JobEvent) => boolean): Promise<unknown> =>
    Promise.all(ids.map((id) => untilEvent(client, id, test)));

  const { roster } = await library.readRoster(example('ward'));
  const impossible: Record<string, Case> = {
    'impossible-model': [{ name: 'no.lp', content: 'min\n x\nst\n a: x + y >= 3\n b: x + y <= 2\nend\n' }],
    'impossible-ward': [{ roster: { ...roster, cover: [{ shift: 'N', least: 15 }] } }, { workLimit: 9 }],
  };
  const finished = await submit('finished', { ...main, ...more, ...impossible }, WORK.short);
  const answers = await Promise.all(
    finished.map(async (id) => [id, { result: await client.result(id), events: await gather(client.watch(id)) }]),
  );
  writeFileSync(join(target, 'answers.json.gz'), gzipSync(JSON.stringify(Object.fromEntries(answers))));

  // Without branching, none of these is proved before the solver is killed.
  const slow = Object.entries(main).map(([name, [source]]) => [name, [source, { penaltyOnly: true }]]);
  await reach(await submit('half-run', Object.fromEntries(slow), WORK.long), ({ type }) => type === 'incumbent');
  await parts.solver.stop('SIGKILL');
  await reach(await submit('planned', { ...main, ...more }, WORK.short), ({ type }) => type === 'planned');
  await parts.strategy.stop();
  await submit('queued', main, WORK.short);
  nint('backup', 'backup.jsonl.gz', '--nats', nats.url);
}

async function record(): Promise<void> {
  mkdirSync(target, { recursive: true });
  saveFiles();
  const [nats, port] = [await NatsServer.create(), await freePort(ROLES.length)];
  const addressOf = (role: Role): string => `127.0.0.1:${port + ROLES.indexOf(role)}`;
  const partOf = (role: Role): Part => {
    const wiring = ['--nats', nats.url, '--listen', addressOf(role), '--rounding-address', addressOf('rounding')];
    const words = ['serve', '--role', role, ...wiring, '--threads', '3', '--log-level', 'info'];
    return new Part(role, [process.execPath, cli, ...words], { ready: LISTENING });
  };
  const parts = Object.fromEntries(ROLES.map((role) => [role, partOf(role)])) as Record<Role, Part>;
  const client = await library.connect(addressOf('intake'), { patience: 60 });
  try {
    await Promise.all([nats, ...Object.values(parts)].map((part) => part.start()));
    await saveJobs(nats, parts, client);
  } finally {
    client.close();
    await Promise.all(Object.values(parts).map((part) => part.stop('SIGKILL')));
    await nats.close();
  }
}

void record();
