const REMEDIES: readonly (readonly [cause: RegExp, remedy: string])[] = [
  [
    /Wasm memory|WebAssembly\.Memory/,
    'WebAssembly reserves about 10 GiB of address space for each engine, though it uses little of it. ' +
      'Lift the limit with `ulimit -v unlimited`, or set NODE_OPTIONS=--disable-wasm-trap-handler.',
  ],
  [
    /out of memory|memory limit|allocation failed/i,
    'Give the process more memory, as with NODE_OPTIONS=--max-old-space-size=8192, or use fewer threads.',
  ],
  [/EAGAIN|ERR_WORKER_INIT_FAILED/, 'Raise the limit on threads with `ulimit -u`, or use fewer threads.'],
];
const OTHERWISE = 'Install nint again. If that does not help, please report this with the model.';

/** Every thread of a solve has failed before there was any answer. */
export class ThreadFailure extends Error {
  override readonly name = 'ThreadFailure';

  constructor(cause: Error) {
    const remedy = REMEDIES.find(([pattern]) => pattern.test(cause.message))?.[1] ?? OTHERWISE;
    super(`every thread failed: ${cause.message}. ${remedy}`, { cause });
  }
}
