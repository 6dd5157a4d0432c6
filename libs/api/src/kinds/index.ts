import type { KindName, Schedule } from '@nint/problems/kinds';
import type { Result } from '@nint/runtime';
import { modelFromWire } from '../model';
import * as wire from '../wire';
import { created, defined, type KindCodec } from './codec';
import { commitmentCodec } from './commitment';
import { rosterCodec } from './roster';
import { shopCodec } from './shop';

type TypedProblem = Extract<wire.SubmitJobRequest['problem'], { $case: KindName }>;

const CODECS: Record<KindName, KindCodec<never>> = {
  model: { problemFromWire: modelFromWire },
  roster: rosterCodec,
  commitment: commitmentCodec,
  shop: shopCodec,
};

/** The answer of the one codec that knows the message. */
function decodedBy<T>(decode: (codec: KindCodec<never>) => T | null | undefined): T | undefined {
  return Object.values(CODECS).flatMap((codec) => decode(codec) ?? [])[0];
}

/** A request's case is named after its kind. */
export function problemFromWire(problem: TypedProblem): unknown {
  return CODECS[problem.$case].problemFromWire(Reflect.get(problem, problem.$case) as never);
}

export function scheduleToWire(schedule: Schedule | undefined): wire.Schedule | undefined {
  return created(wire.Schedule, schedule);
}

/** The wire cannot tell an empty list from none, and only a roster can be empty: everybody is off. */
export function scheduleFromWire(schedule: wire.Schedule): Schedule {
  return decodedBy((codec) => codec.scheduleFromWire?.(schedule)) ?? { assignments: [] };
}

/** A message with the result's explanation, and nothing else. */
export function explanationToWire(result: Result): wire.Result {
  const shared = {
    schedule: scheduleToWire(result.schedule),
    costs: created(wire.Costs, result.costs),
    conflict: created(wire.Conflict, result.conflict),
  };
  const own = Object.values(CODECS).map((codec) => codec.explanationToWire?.(result));
  return Object.assign(wire.Result.create(), shared, ...own) as wire.Result;
}

/** The schedule of a kind that a later release has added is left out. */
export function explanationFromWire(result: wire.Result): Partial<Result> {
  const { schedule, costs, conflict } = result;
  const own = costs && decodedBy((codec) => codec.explanationFromWire?.(result, costs));
  return defined(schedule && own ? { schedule: scheduleFromWire(schedule), ...own } : { conflict });
}
