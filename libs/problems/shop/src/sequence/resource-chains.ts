// The tasks of each resource in the order of a list. A *link* is one task's hold on one resource.
import { NONE, type Shop } from '../shop';

/** A crew's future is kept as at most so many steps. Beyond that, its two earliest steps become one, which is safe. */
const MAX_STEPS = 24;
/** A step is a time, the units that come free then, and the task that frees them. */
const STEP = 3;

export class ResourceChains {
  /** Task t has the links from `t * width`. */
  readonly width: number;
  /** By link: its resource or NONE, and its neighbours or NONE. */
  readonly resource: Int32Array;
  readonly previous: Int32Array;
  readonly next: Int32Array;
  readonly owner: Int32Array;
  /** By resource: its last link, or NONE. */
  readonly last: Int32Array;
  readonly capacity: Int32Array;
  /** By option, laid out as the links are. */
  readonly optionResource: Int32Array;
  readonly optionUnits: Int32Array;
  /** For each link of a crew, when its units come free after that task: the number of steps, and then the steps. */
  readonly steps: Int32Array;
  readonly stride: number;
  /** The task for which the last call of `freeFrom` waited, or NONE. */
  blocker = NONE;
  private readonly draft: Int32Array;

  constructor({ tasks, resources }: Shop) {
    const modes = tasks.flatMap((task) => task.modes);
    const width = (this.width = modes.reduce((most, { holds }) => Math.max(most, holds.length), 1));
    const links = (): Int32Array => new Int32Array(tasks.length * width).fill(NONE);
    [this.resource, this.previous, this.next] = [links(), links(), links()];
    this.owner = links().map((_, link) => link / width);
    this.last = new Int32Array(resources.length).fill(NONE);
    this.capacity = Int32Array.from(resources, ({ capacity }) => capacity);
    this.optionResource = new Int32Array(modes.length * width).fill(NONE);
    this.optionUnits = new Int32Array(modes.length * width);
    modes.forEach(({ holds }, option) =>
      holds.forEach(({ of, units }, k) => {
        this.optionResource[option * width + k] = of;
        this.optionUnits[option * width + k] = units;
      }),
    );
    const largest = this.capacity.reduce((most, capacity) => Math.max(most, capacity), 1);
    this.stride = largest > 1 ? 1 + STEP * Math.min(MAX_STEPS, largest) : 0;
    this.steps = new Int32Array(tasks.length * width * this.stride);
    this.draft = new Int32Array(this.stride + 2 * STEP);
  }

  linkOf(t: number, resource: number): number {
    for (let link = t * this.width, end = link + this.width; link < end; link++)
      if (this.resource[link] === resource) return link;
    return NONE;
  }

  insert(link: number, resource: number, previous: number, next: number): void {
    this.resource[link] = resource;
    this.previous[link] = previous;
    this.next[link] = next;
    if (previous !== NONE) this.next[previous] = link;
    if (next !== NONE) this.previous[next] = link;
    else this.last[resource] = link;
  }

  remove(link: number): void {
    const [previous, next] = [this.previous[link], this.next[link]];
    if (previous !== NONE) this.next[previous] = next;
    if (next !== NONE) this.previous[next] = previous;
    else this.last[this.resource[link]] = previous;
    this.resource[link] = NONE;
  }

  /** From when a crew has some units free for good, after the task of a link. */
  freeFrom(link: number, units: number): number {
    const { steps } = this;
    let at = link * this.stride + 1;
    for (let left = units - steps[at + 1]; left > 0; left -= steps[at + 1]) at += STEP;
    this.blocker = steps[at + 2];
    return steps[at];
  }

  /** Works out a link's steps into the draft. Its task takes the units that came free last. True if they differ from before. */
  draftSteps(link: number, units: number, start: number, end: number): boolean {
    const { steps, draft, stride } = this;
    const previous = this.previous[link];
    let size = 1 + STEP;
    if (previous === NONE) {
      this.writeStep(1, 0, this.capacity[this.resource[link]], NONE);
    } else {
      size = steps[previous * stride];
      for (let k = 1; k < size; k++) draft[k] = steps[previous * stride + k];
    }
    for (let at = size - STEP, left = units; left > 0; at -= STEP) {
      if (draft[at] > start) continue;
      const taken = Math.min(left, draft[at + 1]);
      left -= taken;
      if ((draft[at + 1] -= taken) > 0) continue;
      size -= STEP;
      for (let k = at; k < size; k++) draft[k] = draft[k + STEP];
    }
    let at = size;
    for (; at > 1 && draft[at - STEP] > end; at -= STEP)
      this.writeStep(at, draft[at - 3], draft[at - 2], draft[at - 1]);
    this.writeStep(at, end, units, this.owner[link]);
    size += STEP;
    if (size > stride) {
      draft[2 + STEP] += draft[2];
      draft.copyWithin(1, 1 + STEP, size);
      size -= STEP;
    }
    draft[0] = size;
    for (let k = 0; k < size; k++) if (draft[k] !== steps[link * stride + k]) return true;
    return false;
  }

  keepDraft(link: number): void {
    const { steps, draft } = this;
    for (let k = 0, at = link * this.stride; k < draft[0]; k++) steps[at + k] = draft[k];
  }

  private writeStep(at: number, time: number, units: number, task: number): void {
    this.draft[at] = time;
    this.draft[at + 1] = units;
    this.draft[at + 2] = task;
  }
}
