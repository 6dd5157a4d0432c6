import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { pause } from '@nint/jobs';
import { InputError } from '@nint/model';
import type { Logger } from 'pino';

/** The files are read, not watched: Kubernetes renews a secret by moving a link, of which a watch hears nothing. */
const POLL_MILLISECONDS = 1000;

export interface WatchContext {
  readonly log: Logger;
  readonly stopping: AbortSignal;
}

/** A value that is made from some files, and follows them. While they are broken or half renewed, the last good one stands. */
export class WatchedFiles<T> {
  current: T;
  private readonly listeners: ((value: T) => void)[] = [];
  private contents: Buffer[];
  private trouble: string | null = null;

  /** Files that are bad from the start are a bad setting. */
  constructor(
    private readonly paths: readonly string[],
    private readonly parse: (contents: Buffer[]) => T,
    private readonly context: WatchContext,
  ) {
    try {
      this.contents = paths.map((path) => readFileSync(path));
      this.current = parse(this.contents);
    } catch (error) {
      throw new InputError(`${paths.join(', ')}: ${(error as Error).message}`);
    }
    void this.follow();
  }

  onChange(listener: (value: T) => void): void {
    this.listeners.push(listener);
  }

  private async follow(): Promise<void> {
    const { log, stopping } = this.context;
    while (!stopping.aborted) {
      const trouble = await this.reload().then(
        () => null,
        (error: Error) => error.message,
      );
      if (trouble !== null && trouble !== this.trouble) {
        log.error({ files: this.paths, trouble }, 'changed files are bad, so the earlier ones stay in use');
      }
      this.trouble = trouble;
      await pause(POLL_MILLISECONDS, stopping);
    }
  }

  private async reload(): Promise<void> {
    const contents = await Promise.all(this.paths.map((path) => readFile(path)));
    if (contents.every((content, k) => content.equals(this.contents[k]))) return;
    this.current = this.parse(contents);
    this.contents = contents;
    for (const listener of this.listeners) listener(this.current);
    this.context.log.info({ files: this.paths }, 'changed files are in use');
  }
}
