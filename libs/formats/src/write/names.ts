import { quote } from '../read-error';

const RENAMINGS_SHOWN = 3;

/** Gives each name one that a format can hold, and that no other has. Names that are fit stay as they are. */
export class Names {
  readonly list: string[];
  /** Pairs of the model's name and the file's. */
  readonly changes: [from: string, to: string][] = [];
  private readonly taken = new Set<string>();
  /** By stem, the last number that was put after it. */
  private readonly suffixes = new Map<string, number>();

  /** `fitted` returns a fit name unchanged. */
  constructor(names: readonly string[], fitted: (name: string) => string) {
    const stays = names.map((name) => fitted(name) === name && this.claim(name));
    this.list = names.map((name, k) => {
      if (stays[k]) return name;
      const changed = this.fresh(fitted(name));
      this.changes.push([name, changed]);
      return changed;
    });
  }

  /** This name, or one like it that is still free. */
  fresh(stem: string): string {
    let [name, suffix] = [stem, this.suffixes.get(stem) ?? 1];
    while (!this.claim(name)) name = `${stem}_${++suffix}`;
    if (suffix > 1) this.suffixes.set(stem, suffix);
    return name;
  }

  /** False if the name was taken. */
  claim(name: string): boolean {
    return this.taken.size < this.taken.add(name).size;
  }

  notes(format: string, kind: string): string[] {
    const { changes } = this;
    if (changes.length === 0) return [];
    const shown = changes.slice(0, RENAMINGS_SHOWN).map(([from, to]) => `${quote(from)} is now ${quote(to)}`);
    const others = changes.length > RENAMINGS_SHOWN ? `, and ${changes.length - RENAMINGS_SHOWN} more` : '';
    return [`${format} cannot hold every ${kind}'s name: ${shown.join(', ')}${others}. The file's comments list each.`];
  }

  /** A line for each change, in ASCII. */
  *comments(mark: string, kind: string): Generator<string, void> {
    for (const [from, to] of this.changes) yield `${mark} The ${kind} ${to} was ${asciiQuote(from)}`;
  }
}

export function asciiQuote(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** CPLEX and Gurobi take no longer name. One that is changed anyway leaves room for a prefix and a suffix. */
const LONGEST_KEPT = 255;
const LONGEST_CHANGED = 235;

/** Accents are dropped, and each other character that `unfit` matches becomes an underscore. */
export function plainName(name: string, unfit: RegExp): string {
  const unaccented = /^[ -~]*$/.test(name) ? name : name.normalize('NFD').replace(/\p{Mark}/gu, '');
  const plain = unaccented.replace(unfit, '_');
  return (plain === name && name.length <= LONGEST_KEPT ? name : plain.slice(0, LONGEST_CHANGED)) || '_';
}
