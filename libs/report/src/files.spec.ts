import { readRosterSchedule, rosterFromJson } from '@nint/problems/roster';
import { parse } from 'csv-parse/sync';
import ICAL from 'ical.js';
import { calendarOf } from './calendar';
import { csvOf } from './csv';
import { AWKWARD, resultWith } from './results.fixture';

const result = resultWith(AWKWARD, ['00.', '1..']);

describe('CSV', () => {
  test('a grid has a column for each day, and no cell that a spreadsheet would run', () => {
    expect(parse(csvOf(result), { bom: true })).toEqual([
      ['employee', 'name', '2027-03-27', '2027-03-28', '2027-03-29', 'formatVersion'],
      ["'=1+1", `'@Zoë "Z", <b>Sr</b>; RN`, "'+D", "'+D", '', '1'],
      ['bo', 'Bo\r\nEND:VEVENT', "'-N", '', '', ''],
    ]);
  });

  test('a row for each assignment has the hours that really pass', () => {
    expect(parse(csvOf(result, 'rows'), { bom: true, columns: true })[2]).toMatchObject({
      employee: 'bo',
      day: '2027-03-27',
      start: '2027-03-27T22:00:00Z',
      end: '2027-03-28T05:00:00Z',
      hours: '7',
    });
  });

  test.each(['grid', 'rows'])('as %s is read back as the same schedule', (layout) => {
    const file = {
      name: 'saved.csv',
      text: csvOf(result, layout).replaceAll('\r\n', '\n'),
      isClosed: true,
      warnings: [],
    };
    const { check, warnings } = readRosterSchedule(rosterFromJson(AWKWARD).roster, file);
    expect([check().explanation.schedule, warnings]).toEqual([result.schedule, []]);
  });

  test("a model's values keep their signs, and its names stay text", () => {
    expect(csvOf({ values: { '-x': -2 } })).toBe("variable,value,formatVersion\r\n'-x,-2,1\r\n");
  });
});

describe('iCalendar, as an independent reader sees it', () => {
  const eventsOf = (saved, now) =>
    new ICAL.Component(ICAL.parse(calendarOf(saved, new Date(now)))).getAllSubcomponents('vevent').map((event) => {
      const fields = ['uid', 'summary', 'dtstart', 'dtend', 'status', 'sequence'];
      return Object.fromEntries(fields.map((field) => [field, String(event.getFirstPropertyValue(field))]));
    });

  test('each assignment is an event, at its true time over a change of the clocks', () => {
    expect(eventsOf(result, '2027-03-01')).toMatchObject([
      { dtstart: '2027-03-27T08:00:00Z', summary: '@Zoë "Z", <b>Sr</b>; RN: <img src=x onerror="window.ran = 1">' },
      { dtstart: '2027-03-28T07:00:00Z', dtend: '2027-03-28T15:00:00Z' },
      { dtstart: '2027-03-27T22:00:00Z', dtend: '2027-03-28T05:00:00Z', summary: 'Bo END:VEVENT: Night' },
    ]);
  });

  test('a replan keeps the ids, updates what it changes, and cancels what it takes away', () => {
    const before = eventsOf(result, '2027-03-01');
    const after = eventsOf(
      resultWith({ ...AWKWARD, published: result.schedule.assignments }, ['01.', '...']),
      '2027-03-02',
    );
    expect(new Set(before.map(({ uid }) => uid)).size).toBe(3);
    expect(after.map(({ uid }) => uid)).toEqual(before.map(({ uid }) => uid));
    expect(after).toMatchObject([
      { status: 'CONFIRMED' },
      { dtstart: '2027-03-28T21:00:00Z' },
      { status: 'CANCELLED' },
    ]);
    expect(Number(after[1].sequence)).toBeGreaterThan(Number(before[1].sequence));
  });

  test('a roster with no dates or times has whole days from the coming Monday', () => {
    const bare = resultWith({ days: 2, shifts: [{ id: 'D', minutes: 480 }], employees: [{ id: 'a' }] }, ['.0']);
    expect(eventsOf(bare, '2027-03-03')).toMatchObject([{ dtstart: '2027-03-09' }]);
  });
});
