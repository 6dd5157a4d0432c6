/** Aborts at Ctrl-C or SIGTERM, in place of ending the process. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  // The listeners stay: a second signal, such as the one that npm passes on, must not cut the ending short.
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => controller.abort());
  return controller.signal;
}
