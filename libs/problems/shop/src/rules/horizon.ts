import { NEVER } from '../shop';
import { momentText } from '../timetable';
import type { Rule } from './rule';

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
      lift: (draft) => void (draft.horizon = NEVER - 1),
    },
  ],
};
