/** The longest delay that a timer holds. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** Ends early, without an error, when the signal aborts. */
export function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Bell().wait(milliseconds, signal);
}

/** Wakes one loop. A ring while the loop is busy is kept, so none is missed. */
export class Bell {
  private hasRung = false;
  private wake: (() => void) | null = null;

  readonly ring = (): void => {
    this.hasRung = true;
    this.wake?.();
  };

  /** Until a ring, the end of the span or an abort. */
  async wait(milliseconds: number, signal?: AbortSignal): Promise<void> {
    if (!this.hasRung && !signal?.aborted) {
      const timer = setTimeout(this.ring, milliseconds);
      signal?.addEventListener('abort', this.ring);
      await new Promise<void>((resolve) => (this.wake = resolve));
      clearTimeout(timer);
      signal?.removeEventListener('abort', this.ring);
    }
    this.hasRung = false;
  }
}
