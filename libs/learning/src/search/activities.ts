import { IndexedHeap } from '../indexed-heap';

const RESCALE_ABOVE = 1e100;

/** Exponential VSIDS (Eén and Sörensson, 2003): a heap of variables by their recent part in conflicts. */
export class Activities extends IndexedHeap {
  /** Each conflict multiplies all activities by this. */
  decay = 0.95;
  private increment = 1;

  /** In units of what one conflict adds now. */
  of(variable: number): number {
    return this.keys[variable] / this.increment;
  }

  set(variable: number, activity: number): void {
    this.setKey(variable, activity * this.increment);
  }

  bump(variable: number): void {
    this.setKey(variable, this.keys[variable] + this.increment);
  }

  age(): void {
    this.increment /= this.decay;
    if (this.increment < RESCALE_ABOVE) return;
    for (let j = 0; j < this.keys.length; j++) this.keys[j] /= RESCALE_ABOVE;
    this.increment /= RESCALE_ABOVE;
  }
}
