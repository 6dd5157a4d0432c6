import { grown } from '@nint/learning';

/** Remembers the old values of an array's entries, so that a rejected move can be taken back. */
export class Journal<Values extends Int32Array | Float64Array> {
  private places = new Int32Array(1024);
  private old = new Float64Array(1024);
  private size = 0;

  constructor(readonly values: Values) {}

  note(place: number): void {
    if (this.size === this.places.length) {
      [this.places, this.old] = [grown(this.places, 0), grown(this.old, 0)];
    }
    this.places[this.size] = place;
    this.old[this.size++] = this.values[place];
  }

  set(place: number, value: number): void {
    if (this.values[place] === value) return;
    this.note(place);
    this.values[place] = value;
  }

  close(isKept: boolean): void {
    if (!isKept) for (let k = this.size - 1; k >= 0; k--) this.values[this.places[k]] = this.old[k];
    this.size = 0;
  }
}
