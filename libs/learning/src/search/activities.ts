import { grown } from '../literals';

const RESCALE_ABOVE = 1e100;

/** Exponential VSIDS (Eén and Sörensson, 2003): a heap of variables by their recent part in conflicts. */
export class Activities {
  /** Each conflict multiplies all activities by this. */
  decay = 0.95;
  size = 0;
  private activity = new Float64Array(0);
  private heap = new Int32Array(0);
  /** A variable's place in the heap plus one, or 0 if it is not there. */
  private places = new Int32Array(0);
  private increment = 1;

  reserve(variables: number): void {
    this.activity = grown(this.activity, variables);
    this.heap = grown(this.heap, variables);
    this.places = grown(this.places, variables);
  }

  get top(): number {
    return this.heap[0];
  }

  /** In units of what one conflict adds now. */
  of(variable: number): number {
    return this.activity[variable] / this.increment;
  }

  set(variable: number, activity: number): void {
    this.activity[variable] = activity * this.increment;
    if (this.places[variable] === 0) return;
    this.siftUp(variable, this.places[variable] - 1);
    this.siftDown(variable, this.places[variable] - 1);
  }

  bump(variable: number): void {
    this.activity[variable] += this.increment;
    if (this.places[variable] > 0) this.siftUp(variable, this.places[variable] - 1);
  }

  age(): void {
    this.increment /= this.decay;
    if (this.increment < RESCALE_ABOVE) return;
    for (let j = 0; j < this.activity.length; j++) this.activity[j] /= RESCALE_ABOVE;
    this.increment /= RESCALE_ABOVE;
  }

  insert(variable: number): void {
    if (this.places[variable] === 0) this.siftUp(variable, this.size++);
  }

  pop(): void {
    this.places[this.heap[0]] = 0;
    if (--this.size > 0) this.siftDown(this.heap[this.size], 0);
  }

  private siftUp(variable: number, from: number): void {
    const { heap, places, activity } = this;
    const key = activity[variable];
    let at = from;
    while (at > 0) {
      const parent = heap[(at - 1) >> 1];
      if (activity[parent] >= key) break;
      heap[at] = parent;
      places[parent] = at + 1;
      at = (at - 1) >> 1;
    }
    heap[at] = variable;
    places[variable] = at + 1;
  }

  private siftDown(variable: number, from: number): void {
    const { heap, places, activity, size } = this;
    const key = activity[variable];
    let at = from;
    for (let child = 2 * at + 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && activity[heap[child + 1]] > activity[heap[child]]) child++;
      if (activity[heap[child]] <= key) break;
      heap[at] = heap[child];
      places[heap[at]] = at + 1;
      at = child;
    }
    heap[at] = variable;
    places[variable] = at + 1;
  }
}
