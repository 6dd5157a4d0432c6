import type { LaneSummary } from '@nint/lanes';
import { KIND_NAMES, type KindName, kindNamed } from './list';

export interface LaneEntry extends LaneSummary {
  /** The kind of problem that it works on. */
  readonly kind: KindName;
}

/** Every lane of every kind of problem. It loads all the kinds. */
export function listLanes(): LaneEntry[] {
  return KIND_NAMES.flatMap((kind) =>
    kindNamed(kind).lanes.map(({ method, role, description, parameters }) => ({
      kind,
      method,
      role,
      description,
      parameters,
    })),
  );
}
