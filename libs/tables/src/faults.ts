import { editDistance, quote } from '@nint/formats';
import { InputError } from '@nint/model';
import { lowest } from '@nint/numerics';

/** Finding the line of a fault in JSON takes a pass over the file, so a flood of faults is cut off here. */
const MOST_LISTED = 200;
const LONGEST_COMPARED = 64;

/** Everything that is wrong with an input, so that one round of mending is enough. */
export class Faults {
  private readonly listed = new Set<string>();
  private unlisted = 0;

  /** `describe` gives the place and the cause. */
  add(describe: () => string): void {
    if (this.listed.size < MOST_LISTED) this.listed.add(describe());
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

/** Such as `unknown shift "Nihgt"; the nearest is "Night"`. */
export function unknownName(what: string, name: string, known: Iterable<string>): string {
  const plain = (text: string): string => text.toLowerCase().slice(0, LONGEST_COMPARED);
  const nearest = lowest(known, (other) => editDistance(plain(name), plain(other)));
  return `unknown ${what} ${quote(name)}; ${nearest === undefined ? 'none is defined' : `the nearest is ${quote(nearest)}`}`;
}
