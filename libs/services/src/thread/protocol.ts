// What a pool and its threads say to each other.
import type { OPERATIONS } from './operations';

export type Operations = typeof OPERATIONS;
export type OperationName = keyof Operations;
export type InputOf<Name extends OperationName> = Parameters<Operations[Name]>[0];
export type OutputOf<Name extends OperationName> = Awaited<ReturnType<Operations[Name]>>;
export type NewsOf<Name extends OperationName> = Operations[Name] extends (
  input: never,
  tell: (news: infer News) => void,
) => unknown
  ? News
  : never;

export interface ThreadData {
  /** Bytes. */
  readonly memoryLimit: number;
  /** One shared number, in which the thread keeps the bytes that it holds. */
  readonly memory: Float64Array;
}

export interface Order {
  readonly name: OperationName;
  readonly input: unknown;
}

export type Answer =
  | { readonly type: 'news'; readonly news: unknown }
  | { readonly type: 'done'; readonly output: unknown; readonly isBloated: boolean }
  | { readonly type: 'refused'; readonly message: string; readonly isPastLimit: boolean }
  | { readonly type: 'exhausted' };
