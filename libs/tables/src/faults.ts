import { editDistance, quote } from '@nint/formats';
import { InputError } from '@nint/model';
import { lowest } from '@nint/numerics';
import { folded } from './table';

/** Finding the line of a fault in JSON takes a pass over the file, so a flood of faults is cut off here. */
const MAX_LISTED = 200;
const LONGEST_COMPARED = 64;
const SHORTEST_PART = 3;
const MAX_NAMES_LISTED = 50;

/** Everything that is wrong with an input, so that one round of mending is enough. */
export class Faults {
  private readonly listed = new Set<string>();
  private unlisted = 0;

  /** `describe` gives the place and the cause. */
  add(describe: () => string): void {
    if (this.listed.size < MAX_LISTED) this.listed.add(describe());
    else this.unlisted++;
  }

  throwIfAny(): void {
    const lines = [...this.listed];
    if (lines.length === 0) return;
    if (lines.length === 1) throw new InputError(lines[0]);
    const rest = this.unlisted > 0 ? [`and ${this.unlisted} more`] : [];
    throw new InputError([`${lines.length + this.unlisted} faults in the input:`, ...lines, ...rest].join('\n  '));
  }
}

/** Whether one name could be a slip for another: a third of its letters differ at most, or it is a part of the other. */
function isNear(name: string, other: string): boolean {
  const [shorter, longer] = name.length <= other.length ? [name, other] : [other, name];
  return (
    editDistance(name, other) <= Math.max(Math.min(1, shorter.length - 1), longer.length / 3) ||
    (shorter.length >= SHORTEST_PART && longer.includes(shorter))
  );
}

/** The known name that a name could be a slip for, if any. */
export function nearestName(name: string, known: readonly string[]): string | undefined {
  const plain = (text: string): string => folded(text).slice(0, LONGEST_COMPARED);
  const near = known.filter((other) => isNear(plain(name), plain(other)));
  return lowest(near, (other) => editDistance(plain(name), plain(other)));
}

/** Such as `unknown shift "Nihgt"; the nearest is "Night"`. Where none is near, the known names are listed. */
export function unknownName(what: string, name: string, known: Iterable<string>): string {
  const all = [...known];
  const nearest = nearestName(name, all);
  const unknown = `unknown ${what} ${quote(name)}`;
  if (nearest !== undefined) return `${unknown}; the nearest is ${quote(nearest)}`;
  if (all.length === 0) return `${unknown}; none is defined`;
  return all.length > MAX_NAMES_LISTED
    ? unknown
    : `${unknown}; expected one of ${all.map((other) => quote(other)).join(', ')}`;
}
