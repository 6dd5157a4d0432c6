import { quote } from '@nint/formats';
import { folded, joined, unknownName, zoneNamed } from '@nint/tables';
import type * as WindowsIana from 'windows-iana';
import type { SettingsRow } from './read-period';
import { DEFAULTS } from './tables';

/** What a planner may mean by an abbreviation. The platform would take BST for Bangladesh, and IST for India. */
const MEANINGS: Partial<Record<string, string>> = {
  BST: 'Europe/London Asia/Dhaka',
  IST: 'Europe/Dublin Asia/Kolkata Asia/Jerusalem',
  CEST: 'Europe/Berlin',
  MEZ: 'Europe/Berlin',
  MESZ: 'Europe/Berlin',
  AST: 'America/Halifax Asia/Riyadh',
  CST: 'America/Chicago Asia/Shanghai',
  CDT: 'America/Chicago',
  EDT: 'America/New_York',
  MDT: 'America/Denver',
  PDT: 'America/Los_Angeles',
  PST: 'America/Los_Angeles Asia/Manila',
  JST: 'Asia/Tokyo',
  AEST: 'Australia/Sydney Australia/Brisbane',
};
/** The abbreviations that are IANA names. Each of the first keeps one offset all year, unlike the place beside it. */
const FIXED: Partial<Record<string, string>> = { GMT: 'Europe/London', EST: 'America/New_York', MST: 'America/Denver' };
const IANA_ABBREVIATIONS = /^(UTC|UCT|GMT|EST|MST|HST|CET|EET|MET|WET|GB|NZ|PRC|ROC|ROK|CUBA|EIRE|IRAN|ZULU)$/;

/** From "W. Europe Standard Time", or from its label, such as "(UTC+01:00) Amsterdam, Berlin, Bern". */
function fromWindows(text: string): string | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
  const { WINDOWS_TO_IANA_MAP } = require('windows-iana') as typeof WindowsIana;
  const zones = WINDOWS_TO_IANA_MAP.filter(({ territory }) => territory === '001');
  const [, label = ''] = /^\((?:UTC|GMT)[^)]*\) *(.*)/.exec(text) ?? [];
  const names = [text, label.replace(/ Time \(US (&|and) Canada\)$/, ' Standard Time')].map(folded);
  const cities = label.split(',').map(folded);
  const byName = zones.find(({ windowsName }) => names.includes(folded(windowsName)));
  return (byName ?? zones.find(({ iana }) => cities.includes(folded(iana[0].replace(/.*\//, '')))))?.iana[0];
}

/** The IANA name. */
export function readTimeZone(settings: SettingsRow, warnings: string[]): string {
  const text = settings.text('timeZone');
  if (text === null) return DEFAULTS.timeZone;
  const capitals = text.toUpperCase();
  const zone = zoneNamed(text).isValid ? text : fromWindows(text);
  const refuse = (cause: string): string => settings.refuse('timeZone', cause) ?? DEFAULTS.timeZone;
  if (/^[A-Z]{2,4}$/.test(capitals) && !IANA_ABBREVIATIONS.test(capitals)) {
    const places = joined((MEANINGS[capitals] ?? 'Europe/London').split(' '), 'or');
    return refuse(
      `an abbreviation such as ${quote(text)} can stand for several time zones; name a place, such as ${places}`,
    );
  }
  if (zone === undefined) return refuse(unknownName('time zone', text, Intl.supportedValuesOf('timeZone')));
  if (!settings.has('start')) return refuse(`the time zone ${quote(text)} needs a start date`);
  if (FIXED[capitals])
    warnings.push(
      `${settings.raw.place('timeZone')}: ${text} has no summer time; for clocks that change, write ${FIXED[capitals]}.`,
    );
  return (settings.values.timeZone = zone);
}
