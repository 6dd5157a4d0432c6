// Questions about a stored job's schedule, and the problem of mending it.
import { jsonFileOf, type wire } from '@nint/api';
import { memorySource } from '@nint/formats';
import { type JobInput, type Packed, type Submission, unpack } from '@nint/jobs';
import { InputError } from '@nint/model';
import {
  type AssignmentDefinition,
  checkSchedule,
  type Day,
  kindNamed,
  type LeaveDefinition,
  type Roster,
  type RosterDefinition,
  rosterLibrary,
  type Schedule,
  type ScheduleCheck,
  type ShiftQuestion,
  signatureOf,
  type Suggestions,
} from '@nint/problems/kinds';
import { unpackInstance } from './stored-problem';
import { type EarlierJob, type Grant, submissionOf } from './submission';

const MILLISECONDS_IN_DAY = 86_400_000;

/** A job, and a schedule that stands in for its best one. */
export interface ScheduleOrder {
  readonly earlier: EarlierJob;
  readonly schedule?: Schedule;
}

export interface RosterAmendments {
  readonly leave?: readonly LeaveDefinition[];
  readonly pinned?: readonly AssignmentDefinition[];
  readonly frozenBefore?: Day;
  readonly changeWeight?: number;
}

function rosterScheduleOf({ earlier, schedule }: ScheduleOrder): Schedule {
  const { kind } = earlier.job.summary;
  if (kind !== 'roster')
    throw new InputError(`this needs a roster, and the job's problem is ${signatureOf(kind).noun}`);
  if (schedule) return schedule;
  return kindNamed(kind).explain(unpackInstance(earlier), unpack(earlier.best as NonNullable<EarlierJob['best']>).x)
    .schedule as Schedule;
}

export function suggestCover(order: ScheduleOrder & { question: ShiftQuestion }): Suggestions {
  const schedule = rosterScheduleOf(order);
  return rosterLibrary().suggest(unpackInstance(order.earlier).problem as Roster, { schedule }, order.question);
}

export function judgeSchedule({ earlier, schedule }: Required<ScheduleOrder>): ScheduleCheck {
  return checkSchedule(unpackInstance(earlier), schedule);
}

/** A new pin, or new leave, replaces an earlier pin on its days. */
function pinsKept({ start, pinned = [] }: RosterDefinition, amendments: RosterAmendments): AssignmentDefinition[] {
  const numberOf = (day: Day): number =>
    /^-?\d+$/.test(String(day))
      ? Number(day)
      : (Date.parse(String(day)) - Date.parse(start ?? '')) / MILLISECONDS_IN_DAY;
  const spans = [
    ...(amendments.leave ?? []),
    ...(amendments.pinned ?? []).map((pin) => ({ ...pin, from: pin.day, to: pin.day })),
  ];
  const isReplaced = ({ employee, day }: AssignmentDefinition): boolean =>
    spans.some(
      ({ from, to = from, ...span }) =>
        span.employee === employee && numberOf(from) <= numberOf(day) && numberOf(day) <= numberOf(to),
    );
  return pinned.filter((pin) => !isReplaced(pin));
}

/** The job's roster with its schedule as the published one, and with what has changed since. */
export async function readReplan(
  order: ScheduleOrder & {
    input: Packed<JobInput>;
    amendments: RosterAmendments;
    terms: Omit<wire.SubmitJobRequest, 'problem'>;
    grant: Grant;
  },
): Promise<Submission> {
  const [began, published, { folder = 'roster', files }] = [
    performance.now(),
    rosterScheduleOf(order).assignments,
    unpack(order.input),
  ];
  const { definition } = await rosterLibrary().rosterFromSource(memorySource(folder, files));
  const { leave = [], pinned = [], ...settings } = order.amendments;
  const { summary, labels } = order.earlier.job;
  const roster: RosterDefinition = {
    ...{ ...definition, name: summary.name, ...settings, published },
    leave: [...(definition.leave ?? []), ...leave.map((row) => ({ reason: 'sick', ...row }))],
    pinned: [...pinsKept(definition, order.amendments), ...pinned],
  };
  const problem = { $case: 'file', file: jsonFileOf('roster', roster) } as const;
  const terms = { ...order.terms, labels: new Map([...Object.entries(labels), ...order.terms.labels]) };
  return submissionOf({ problem, ...terms }, order.grant, began);
}
