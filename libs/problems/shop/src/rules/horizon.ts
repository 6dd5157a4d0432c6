import { sumOver } from '@nint/numerics';
import { NEVER, type Shop } from '../shop';
import { momentText } from '../timetable';
import type { Rule } from './rule';

/** By then the tasks can run one after another, once every date and break has passed. */
function ampleEnd({ horizon, frozenBefore, jobs, tasks, precedences, breaks, setups }: Shop): number {
  const moments = [
    ...jobs.map(({ release }) => release),
    ...tasks.map(({ pin }) => pin?.start ?? 0),
    ...breaks.map((list) => list.at(-1) ?? 0),
  ];
  const setup = setups.reduce((most, table) => table.reduce((a, b) => Math.max(a, b), most), 0);
  const work =
    sumOver(tasks, ({ modes }) => setup + Math.max(...modes.map(({ duration }) => duration))) +
    sumOver(precedences, ({ minLag }) => minLag);
  return Math.min(NEVER - 1, moments.reduce((a, b) => Math.max(a, b), Math.max(horizon, frozenBefore)) + work);
}

/** Every task ends within the plan, which is as far as its calendars are known. */
export const horizon: Rule = {
  name: 'horizon',
  review({ shop, ends }, findings) {
    shop.tasks.forEach(({ id }, t) => {
      if (ends[t] > shop.horizon)
        findings.breach(() => ({
          task: id,
          message: `${id} ends after the plan does, ${momentText(shop, shop.horizon, 'end')}.`,
        }));
    });
  },
  compile(program) {
    const { tasks, horizon } = program.shop;
    tasks.forEach(({ id }, t) => program.atMost(`horizon.${id}`, program.ends[t], horizon));
  },
  conditions: (shop) => [
    {
      wording: () => ({ message: `The plan ends ${momentText(shop, shop.horizon, 'end')}.` }),
      lift: (draft) => void (draft.horizon = ampleEnd(shop)),
    },
  ],
};
