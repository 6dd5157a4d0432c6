import { isFeasible } from '@nint/model';
import { Random } from '@nint/numerics';
import { instanceOfModel } from '@nint/problems/kinds';
import { modelOf, timetabling } from '@nint/testing';
import { settingsOf } from '../options';
import { SharedIncumbent } from '../shared-incumbent';
import { searchEarly } from './early-search';

async function earlyEvents(problem, options) {
  const shared = SharedIncumbent.create(problem.variableCount);
  const settings = settingsOf({ threads: 2, workLimit: 1, ...options });
  const task = { instance: instanceOfModel(modelOf(problem)), settings, timeBudget: 10, shared: shared.buffer };
  const events = [];
  await searchEarly(task, (event) => {
    events.push(event);
    shared.stop();
  });
  return events;
}

const TIMETABLE = timetabling(new Random(1), 1);

test('the early search finds a timetable with no presolve, and tells nothing else', async () => {
  const events = await earlyEvents(TIMETABLE);
  expect(new Set(events.map(({ type }) => type))).toEqual(new Set(['solution']));
  expect(isFeasible(TIMETABLE, events[0].x)).toBe(true);
});

test.each([{ presolve: false }, { penaltyOnly: true }, { withoutLanes: ['fix-propagate-repair'] }])(
  'there is none under %j',
  async (options) => expect(await earlyEvents(TIMETABLE, options)).toEqual([]),
);
