// A planner's way through the command: solve, save, edit, check, replan and convert.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const ROOT = join(__dirname, '../../..');
const FACTORY = join(ROOT, 'examples', 'factory');
const folder = mkdtempSync(join(tmpdir(), 'nint-'));
const read = (name: string) => readFileSync(join(folder, name), 'utf8');

function nint(...words: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(ROOT, 'dist', 'cli.js'), ...words], {
    cwd: folder,
    encoding: 'utf8',
  });
  return { status, stderr, ...(words.includes('--json') && JSON.parse(stdout)) };
}

const solve = (output: string) => nint('solve', FACTORY, '--work-limit', '0.01', '--json', '--output', output);

afterAll(() => rmSync(folder, { recursive: true }));

test.each(['csv', 'xlsx', 'json'])('a schedule that is saved as %s checks at the same cost', (extension) => {
  const { objective, schedule } = solve(`plan.${extension}`);
  expect(nint('check', FACTORY, `plan.${extension}`, '--json')).toMatchObject({ feasible: true, objective, schedule });
});

test('an edit by hand is judged in words', () => {
  solve('edited.csv');
  writeFileSync(
    join(folder, 'edited.csv'),
    read('edited.csv').replace(/^(S1\.20,S1,Turn,\w+),[^,]+/m, '$1,2027-03-01 23:00'),
  );
  const { feasible, violations } = nint('check', FACTORY, 'edited.csv', '--json');
  expect(feasible).toBe(false);
  expect(violations.map(({ message }) => message)).toContainEqual(
    expect.stringMatching(/^S1\.20 starts on Mon 1 Mar 23:00, when L\d is closed\.$/),
  );
});

test('a replan keeps the past and the pins, avoids the breakdown, and lists exactly what changed', () => {
  const before = new Map(solve('running.json').schedule.tasks.map((task) => [task.id, task]));
  const [now, repaired] = [26 * 60, 36 * 60];
  const { schedule, shop } = nint(
    ...[
      'replan',
      FACTORY,
      'running.json',
      '--frozen-before',
      '2027-03-02 08:00',
      '--down',
      'L1@2027-03-02 08:00..2027-03-02 18:00',
    ],
    ...[
      '--rush',
      'R1=G1@2027-03-04 08:00*5',
      '--pin-task',
      'W2.20=L2',
      '--work-limit',
      '0.05',
      '--json',
      '--output',
      'new.ics',
    ],
  );
  const changed = schedule.tasks.filter(
    ({ id, start, mode }) => before.get(id)?.start !== start || before.get(id)?.mode !== mode,
  );
  expect(shop.changes.map(({ task }) => task).sort()).toEqual(changed.map(({ id }) => id).sort());
  expect(changed.filter(({ id, start }) => start < now || before.get(id)?.end <= now)).toEqual([]);
  expect(
    schedule.tasks.filter(({ resources, start }) => resources.includes('L1') && start >= now && start < repaired),
  ).toEqual([]);
  expect(schedule.tasks.find(({ id }) => id === 'W2.20').resources).toEqual(['L2']);
  expect(read('new.ics').match(/^BEGIN:VEVENT/gm)).toHaveLength(before.size + 5);
  expect(read('new.ics')).toMatch(/^DTSTART:20270301T050000Z/m);
});

test('a project and its converted model have the same optimum', () => {
  const project = join(ROOT, 'examples', 'refit.json');
  const { status, objective, proof } = nint('solve', project, '--json');
  expect([status, proof.kind]).toEqual(['optimal', 'exact']);
  nint('convert', project, 'refit.lp');
  expect(nint('solve', 'refit.lp', '--threads', '1', '--json')).toMatchObject({
    status: 'optimal',
    objective: expect.closeTo(objective, 4),
  });
});
