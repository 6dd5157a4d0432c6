import { Heap, IndexSet, type Random } from '@nint/numerics';
import type { Centre } from '../centre';
import type { SearchSpace } from '../search-space';

/** A link's delay grows as its length to a power in this range. A high power finishes all short links first. */
const LENGTH_POWER = [1, 3] as const;
/** One link adds at most a share of the patch in this range, or the number of variables below. */
const LINK_SHARE = [0.1, 1] as const;
const MIN_LINK_SAMPLE = 12;
/** The chance that a long link is sampled by reduced cost, and not evenly. */
const PRICED_SHARE = 0.6;

/** How the variables of a problem are tied to each other. A link is a numbered set of variables, such as a row. */
export interface Links {
  /** Names the links that matter once a variable moves in a direction, each with its length and a factor on its delay. */
  around(variable: number, direction: number, visit: (link: number, length: number, delay: number) => void): void;
  /** Names a link's variables, each with the direction in which it would move. */
  members(link: number, visit: (variable: number, direction: number) => void): void;
}

export interface Growth {
  readonly links: Links;
  /** The patch is complete once it holds this many variables that count. */
  readonly size: number;
  counts(variable: number): boolean;
  /** By default it grows through any variable. */
  admits?(variable: number): boolean;
  /** A variable to begin from, and to go on from whenever no link is left. */
  seed(): number;
}

interface Waiting {
  readonly link: number;
  readonly length: number;
  readonly due: number;
}

/**
 * Grows connected sets of variables, in time proportional to the links that they touch. Each link that is reached is
 * followed after a random delay that rises with its length, as short rows tie their variables more closely than long ones.
 */
export class Patch {
  private readonly variables: IndexSet;
  /** 2j for a variable that has been reached as rising, and 2j + 1 as falling. */
  private readonly moves: IndexSet;
  private readonly reachedLinks: IndexSet;
  private readonly random: Random;

  constructor(
    private readonly space: SearchSpace,
    private readonly centre: Centre,
  ) {
    const { problem, random } = space.context;
    this.random = random;
    this.variables = new IndexSet(problem.variableCount);
    this.moves = new IndexSet(2 * problem.variableCount);
    this.reachedLinks = new IndexSet(4 * problem.rowCount + problem.variableCount);
  }

  grow({ links, size, counts, admits, seed }: Growth): Int32Array {
    const { variables, moves, reachedLinks, random, centre } = this;
    const waiting = new Heap<Waiting>((a, b) => a.due < b.due);
    const power = random.between(...LENGTH_POWER);
    const sample = Math.max(MIN_LINK_SAMPLE, size * random.scaleBetween(...LINK_SHARE));
    const ranks = random.next() < PRICED_SHARE ? this.space.guide.ranks : null;
    let [count, now, chance, operations] = [0, 0, 1, 0];

    const reach = (link: number, length: number, delay: number): void => {
      operations += 3;
      if (length === 0 || reachedLinks.has(link)) return;
      reachedLinks.add(link);
      waiting.push({ link, length, due: now - delay * length ** power * Math.log(1 - random.next()) });
      operations += 40;
    };
    const add = (j: number, direction: number): void => {
      const move = 2 * j + (direction > 0 ? 0 : 1);
      if (moves.has(move) || (admits && !admits(j))) return;
      if (!variables.has(j) && counts(j)) count++;
      variables.add(j);
      moves.add(move);
      links.around(j, direction, reach);
    };
    // A row's few nonzeros are what holds its many zeros in place, so they are left out less often.
    const addByChance = (j: number, direction: number): void => {
      operations += 3;
      const draw = chance >= 1 ? 0 : ranks && this.space.isDecision[j] ? ranks[j] * 2 * random.next() : random.next();
      if (draw < chance || (centre.x[j] !== 0 && random.next() * centre.nonzeros.size < sample)) add(j, direction);
    };

    for (let seeds = 0; count < size && seeds < 4 * size;) {
      const next = waiting.pop();
      if (next) {
        [now, chance] = [next.due, Math.min(sample, Math.max(MIN_LINK_SAMPLE, size - count)) / next.length];
        links.members(next.link, addByChance);
      } else {
        const j = seed();
        add(j, this.directionOf(j));
        seeds++;
      }
    }
    const grown = variables.items.slice(0, variables.size);
    for (const set of [variables, moves, reachedLinks]) set.clear();
    this.space.context.clock.spend(operations);
    return grown;
  }

  /** Downhill if it can, or else any way that it can. */
  private directionOf(j: number): number {
    const wish = -Math.sign(this.space.context.problem.cost[j]) || this.random.next() - 0.5;
    return this.centre.canMove(j, wish) ? Math.sign(wish) : -Math.sign(wish);
  }
}
