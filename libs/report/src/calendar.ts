import { createHash } from 'node:crypto';
import { InputError } from '@nint/model';
import type { Result } from '@nint/runtime';
import { ICalCalendar, type ICalEventData, ICalEventStatus } from 'ical-generator';
import { EXPORT_FORMAT_VERSION } from './figures';
import { daysFrom, type DutyView, RosterView } from './roster-view';

/** A calendar takes the event with the higher sequence number, so that counts the seconds from here. */
const FIRST_SEQUENCE_TIME = Date.parse('2025-01-01');

export function comingMonday(now: Date): string {
  return daysFrom(now.toISOString().slice(0, 10), 7).find(({ weekday }) => weekday === 'Mon')?.date as string;
}

/** Control characters have no place in a calendar, and a bare carriage return could begin a line of its own. */
export function oneLine(text: string): string {
  return text.replace(/\p{Cc}+/gu, ' ');
}

export function sequenceAt(now: Date): number {
  return Math.max(0, Math.floor((now.getTime() - FIRST_SEQUENCE_TIME) / 1000));
}

export function newCalendar(name: string, kind: string): ICalCalendar {
  return new ICalCalendar({ name: oneLine(name), prodId: `//nint//${kind}//EN` }).x(
    'X-NINT-FORMAT-VERSION',
    String(EXPORT_FORMAT_VERSION),
  );
}

/**
 * A roster as iCalendar. An event's id follows from the roster's name, the employee and the day, so that a replanned
 * roster updates the events of the published one; a shift that it takes away is cancelled. A roster that has no dates
 * begins on the coming Monday, and a shift that has no clock times takes the whole day.
 */
export function calendarOf(result: Result, now = new Date()): string {
  const { roster, changes = [] } = result;
  if (!roster) throw new InputError('only a roster can be written as a calendar');
  const view = new RosterView(roster, result);
  const dates = daysFrom(roster.start ?? comingMonday(now), roster.days).map(({ date }) => new Date(date as string));
  const calendar = newCalendar(roster.name, 'roster');
  const sequence = sequenceAt(now);
  const add = (
    employee: string,
    day: number,
    { shift, skill, site }: DutyView,
    place: number,
    status: ICalEventStatus,
  ): void => {
    const key = JSON.stringify([roster.name, employee, view.days[day].date ?? day, ...(place > 0 ? [place] : [])]);
    const times: ICalEventData = shift.starts[day]
      ? { start: new Date(shift.starts[day]), end: new Date(shift.ends[day]) }
      : { start: dates[day], allDay: true };
    const id = `${createHash('sha256').update(key).digest('hex').slice(0, 32)}@nint`;
    calendar.createEvent({
      ...times,
      id,
      sequence,
      stamp: now,
      status,
      summary: oneLine(`${view.nameOf(employee)}: ${shift.name}${skill ? ` (${skill})` : ''}`),
      ...(site && { location: oneLine(site) }),
    });
  };
  for (const { id } of roster.employees) {
    for (const { day } of view.days) {
      view.dutiesOn(id, day).forEach((duty, place) => add(id, day, duty, place, ICalEventStatus.CONFIRMED));
    }
  }
  for (const { employee, day, before = '' } of changes) {
    const ids = view.shiftNamed(before) ? [before] : before.split('+').map((text) => text.split('@')[0]);
    for (const [place, id] of ids.entries()) {
      const shift = view.shiftNamed(id);
      if (shift && place >= view.dutiesOn(employee, day).length)
        add(employee, day, { shift }, place, ICalEventStatus.CANCELLED);
    }
  }
  return `${calendar.toString()}\r\n`;
}
