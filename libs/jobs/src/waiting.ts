/** The longest delay that a timer holds. */
export const LONGEST_TIMER = 2 ** 31 - 1;

/** Ends early, without an error, when the signal aborts. */
export function pause(milliseconds: number, signal?: AbortSignal): Promise<void> {
  return new Signal().wait(milliseconds, signal);
}

/** Wakes one loop. A notification while the loop is busy is kept, so none is missed. */
export class Signal {
  private isNotified = false;
  private wake: (() => void) | null = null;

  readonly notify = (): void => {
    this.isNotified = true;
    this.wake?.();
  };

  /** Until a notification, the end of the span or an abort. */
  async wait(milliseconds: number, signal?: AbortSignal): Promise<void> {
    if (!this.isNotified && !signal?.aborted) {
      const timer = setTimeout(this.notify, milliseconds);
      signal?.addEventListener('abort', this.notify);
      await new Promise<void>((resolve) => (this.wake = resolve));
      clearTimeout(timer);
      signal?.removeEventListener('abort', this.notify);
    }
    this.isNotified = false;
  }
}
