/** Weights of the newest conflict in the two moving averages of glue. */
const FAST_WEIGHT = 1 / 32;
const SLOW_WEIGHT = 1 / 4096;
/** Recent clauses must be this much worse than usual. */
const MARGIN = 1.1;

/** Restarts after `unit` conflicts times Luby's sequence, or when glue rises (Biere and Fröhlich, 2015). */
export class Restarts {
  policy: 'luby' | 'glue' = 'luby';
  /** Luby's unit, or the fewest conflicts between two restarts by glue. */
  unit = 50;
  private conflicts = 0;
  private total = 0;
  private fastGlue = 0;
  private slowGlue = 0;
  /** Knuth's pair for the sequence: `factor` runs through 1, 1, 2, 1, 1, 2, 4, … */
  private round = 1;
  private factor = 1;

  noteConflict(glue: number): void {
    this.conflicts++;
    this.total++;
    this.fastGlue += (glue - this.fastGlue) * Math.max(FAST_WEIGHT, 1 / this.total);
    this.slowGlue += (glue - this.slowGlue) * Math.max(SLOW_WEIGHT, 1 / this.total);
  }

  isDue(): boolean {
    if (this.policy === 'luby') return this.conflicts >= this.unit * this.factor;
    return this.conflicts >= this.unit && this.fastGlue > MARGIN * this.slowGlue;
  }

  noteRestart(): void {
    this.conflicts = 0;
    if (this.policy !== 'luby') return;
    if ((this.round & -this.round) === this.factor) {
      this.round++;
      this.factor = 1;
    } else this.factor *= 2;
  }
}
