import { joined } from '@nint/tables';
import { datesOf } from '../dates';
import { NONE, type Shop } from '../shop';
import { momentText, type Timetable } from '../timetable';
import { conditionsOn, type Rule } from './rule';

const MAX_NAMED = 3;

/** Which resources are closed at a moment, and why. */
function closedText(table: Timetable, t: number, time: number): string {
  const { shop, timing } = table;
  const closed = table
    .mode(t)
    .holds.map(({ of }) => of)
    .filter((r) => (timing.resourceCalendars[r]?.nextOpen(time, 1) ?? time) > time);
  const closure = shop.closures.find(
    ({ from, to, resources }) => from <= time && time < to && resources.some((r) => closed.includes(r)),
  );
  const names = joined(
    closed.map((r) => shop.resources[r].id),
    'and',
  );
  return `${names} ${closed.length > 1 ? 'are' : 'is'} closed${closure?.reason ? ` (${closure.reason})` : ''}`;
}

function hoursText(shop: Shop, r: number): string {
  const dates = datesOf(shop);
  const closures = shop.closures
    .filter(({ resources }) => resources.includes(r))
    .slice(-MAX_NAMED)
    .map(
      ({ from, to, reason }) => `from ${dates.moment(from)} to ${dates.moment(to, 'end')}${reason && ` (${reason})`}`,
    );
  return `${shop.resources[r].id} works only in its open hours${closures.length > 0 ? `, and is closed ${joined(closures, 'and')}` : ''}.`;
}

/** A task starts while all its resources are open. It then pauses over their breaks, or may not meet one. */
export const workingTime: Rule = {
  name: 'calendar',
  review(table, findings) {
    const { shop, timing, starts } = table;
    shop.tasks.forEach(({ id }, t) => {
      const [start, calendar] = [starts[t], timing.calendars[table.option(t)]];
      if (!calendar || timing.startFrom(table.option(t), start) === start) return;
      findings.breach(() => {
        const closes = calendar.closes[calendar.windowAt(start)];
        const message =
          calendar.nextOpen(start, 1) > start
            ? `${table.startText(t)}, when ${closedText(table, t, start)}.`
            : `${id} may not pause, but ${momentText(shop, closes)} ${closedText(table, t, closes)}.`;
        return { task: id, message };
      });
    });
  },
  compile(program) {
    program.shop.tasks.forEach(({ id }, t) => {
      program.ordered(
        `opens.${id}`,
        program.overSegments(t, ({ first }) => first),
        program.starts[t],
      );
      program.ordered(
        `closes.${id}`,
        program.starts[t],
        program.overSegments(t, ({ last }) => last),
      );
    });
  },
  conditions: (shop) => [
    ...conditionsOn(
      shop,
      'resources',
      ({ id, calendar }, r) => calendar !== NONE && { resource: id, message: hoursText(shop, r) },
      { calendar: NONE },
    ),
    ...conditionsOn(
      shop,
      'tasks',
      ({ id, pauses }) => !pauses && { task: id, message: `${id} may not pause over a break.` },
      { pauses: true },
    ),
  ],
};
