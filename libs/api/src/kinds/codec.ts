// Typed problems have the fields of the JSON ones, so the readers' checks and paths serve them too.
import type { Explanation, Schedule } from '@nint/problems/kinds';
import type * as wire from '../wire';

/** How one kind of problem travels. `Message` is its typed problem. */
export interface KindCodec<Message> {
  /** The problem as the kind's reader takes JSON. */
  problemFromWire(message: Message): unknown;
  /** Its own fields of a result, beyond `schedule` and `costs`. They are unset for another kind's. */
  explanationToWire?(explanation: Partial<Explanation>): Partial<wire.Result>;
  /** Null for a result, or a schedule, of another kind. */
  explanationFromWire?(result: wire.Result, costs: wire.Costs): Omit<Explanation, 'schedule'> | null;
  scheduleFromWire?(schedule: wire.Schedule): Schedule | null;
}

/** The message with every list present, which also copies what is read-only. */
export function created<Message>(
  type: { create(base?: never): Message },
  fields: object | undefined,
): Message | undefined {
  return fields && type.create(fields as never);
}

/** Without the fields that are unset, as JSON would have it. */
export function defined<T>(message: T): T {
  return message === undefined ? message : (JSON.parse(JSON.stringify(message)) as T);
}
