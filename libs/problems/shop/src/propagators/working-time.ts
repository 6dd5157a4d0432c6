// A task in a mode that has a calendar. Its end is a rising function of its start, so each bound of the one gives a bound
// of the other.
import type { Inference, Literal, Propagator } from '@nint/learning';
import { NEVER } from '../shop';
import type { Timing } from '../timing';
import type { Interval } from './interval';

export class WorkingTime implements Propagator {
  readonly priority = 0;

  constructor(
    private readonly timing: Timing,
    private readonly option: number,
    private readonly interval: Interval,
    private readonly chosen: Literal,
  ) {}

  get watched(): number[] {
    const { start, end } = this.interval;
    return [start, start ^ 1, end, end ^ 1, this.chosen[0]];
  }

  propagate(inference: Inference): boolean {
    const { timing, option, chosen } = this;
    const { start, end } = this.interval;
    if (chosen[1] + inference.lowerOf(chosen[0] ^ 1) > 0) return true;
    inference.spend(60);
    const [first, last] = [
      timing.startFrom(option, inference.lowerOf(start)),
      timing.startUpTo(option, 0 - inference.lowerOf(start ^ 1)),
    ];
    const [soonest, latest] = [inference.lowerOf(end), 0 - inference.lowerOf(end ^ 1)];
    return (
      this.infer(inference, start, start, first) &&
      this.infer(inference, start ^ 1, start ^ 1, 0 - last) &&
      this.infer(inference, start, end, Math.min(NEVER, timing.endOf(option, first))) &&
      this.infer(inference, end ^ 1, start ^ 1, 0 - timing.startToEndBy(option, latest)) &&
      this.infer(inference, end, start, timing.startToEndBy(option, soonest - 1) + 1) &&
      (last < 0 || this.infer(inference, start ^ 1, end ^ 1, 0 - timing.endOf(option, last)))
    );
  }

  /** In this mode, the present bound of `cause` gives view ≥ bound. If that cannot be, the mode is ruled out. */
  private infer(inference: Inference, cause: number, view: number, bound: number): boolean {
    const [chosen, needed] = this.chosen;
    const isChosen = inference.lowerOf(chosen) >= needed;
    if (bound <= inference.lowerOf(view) || (!isChosen && bound + inference.lowerOf(view ^ 1) <= 0)) return true;
    inference.because(cause, inference.lowerOf(cause));
    inference.because(isChosen ? chosen : view ^ 1, isChosen ? needed : 1 - bound);
    return isChosen ? inference.imply(view, bound) : inference.imply(chosen ^ 1, 1 - needed);
  }
}
