import { quote } from '@nint/formats';
import { processDateOrder, type Row, zoneNamed } from '@nint/tables';
import { wallText } from '../dates';
import type { Weights } from '../shop';
import type { ShopSettings } from './definition';
import type { RawShop } from './tables';
import { dateOrderIn, TimeReader, wallTimeOf } from './times';

export type SettingsRow = Row<keyof ShopSettings>;

export function readTimeline(settings: SettingsRow, raw: RawShop): TimeReader {
  if ((settings.number('formatVersion') ?? 1) > 1)
    settings.refuse('formatVersion', 'a newer release wrote this; this one reads version 1');
  const stated = settings.word('dateOrder', ['dmy', 'mdy']);
  const order = processDateOrder() ?? stated ?? dateOrderIn([raw.settings, ...Object.values(raw.tables).flat()]);
  let timeZone = settings.text('timeZone') ?? 'UTC';
  if (!zoneNamed(timeZone).isValid) {
    settings.refuse('timeZone', `unknown time zone ${quote(timeZone)}; expected a name such as Europe/London`);
    timeZone = 'UTC';
  }
  const first = settings.read('start', 'a date such as 2027-03-01, or 2027-03-01 06:00', (text) =>
    wallTimeOf(settings, 'start', text, order, null),
  );
  const isDated = settings.has('start');
  const unit = settings.word('timeUnit', ['minutes', 'hours', 'days']) ?? (isDated ? 'minutes' : null);
  // A wrong start is noted already. With a stand-in, the other dates are still checked.
  const wall =
    first?.offset === undefined
      ? (first?.wall ?? 0)
      : first.wall - first.offset + zoneNamed(timeZone).offset((first.wall - first.offset) * 60_000);
  const start = unit === 'days' ? `${wallText(wall).slice(0, 10)}T00:00` : wallText(wall);
  if (isDated) settings.values.start = start;
  const tick = unit === null ? 'unit' : unit === 'days' ? 'day' : 'minute';
  return new TimeReader({ tick, timeZone, ...(isDated && { start }) }, unit === 'hours' ? 60 : 1, order);
}

export function readWeights(settings: SettingsRow, unit: number, hasDueDates: boolean): Weights {
  const isOtherwiseAimed = hasDueDates || settings.has('flowTimeWeight');
  return {
    makespan: (settings.number('makespanWeight') ?? Number(!isOtherwiseAimed)) / unit,
    tardiness: (settings.number('tardinessWeight') ?? 1) / unit,
    lateJobs: settings.number('lateJobWeight') ?? 0,
    flowTime: (settings.number('flowTimeWeight') ?? 0) / unit,
    setupTime: (settings.number('setupWeight') ?? 0) / unit,
    modeCost: settings.number('modeCostWeight') ?? 1,
    change: settings.number('changeWeight') ?? 1,
  };
}
