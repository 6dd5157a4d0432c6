import { InputError } from '@nint/model';
import type { LaneSummary } from './lane';

/** The options `lanes` and `withoutLanes`. An empty list is the same as none. */
export interface LaneSelection {
  readonly lanes?: readonly string[];
  readonly withoutLanes?: readonly string[];
}

export function isSelected(method: string, { lanes = [], withoutLanes = [] }: LaneSelection): boolean {
  return (lanes.length === 0 || lanes.includes(method)) && !withoutLanes.includes(method);
}

/** Refuses a selection that names an unknown method, or that leaves no lane to run. */
export function checkSelection(
  selection: LaneSelection,
  known: readonly LaneSummary[],
  leavesAny: boolean,
  isUsable: (method: string) => boolean,
): void {
  const methods = known.map(({ method }) => method);
  const named = [...(selection.lanes ?? []), ...(selection.withoutLanes ?? [])];
  const unknown = named.find((method) => !methods.includes(method));
  if (unknown !== undefined)
    throw new InputError(
      `there is no lane ${JSON.stringify(unknown)} for this kind of problem; its lanes are ${methods.join(', ')}`,
    );
  if (named.length > 0 && !leavesAny)
    throw new InputError(
      `no lane is left to run; those that suit this problem and these options are ${methods.filter(isUsable).join(', ')}`,
    );
}

/** Keeps the seeds of one solve's lanes apart from those of the next seed. */
const SEED_STRIDE = 4099;

export function laneSeed(solveSeed: number, place: number): number {
  return (solveSeed % 2 ** 40) * SEED_STRIDE + place;
}
