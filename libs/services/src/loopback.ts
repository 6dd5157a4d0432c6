// An entry of its own, `@nint/services/loopback`, so that checking the flags does not load Nest.

/** Whether HOST or HOST:PORT is this machine. Any other name may come to stand for any address. */
export function isLoopback(address: string): boolean {
  const url = `http://${address}`;
  return (
    !address.includes('@') && URL.canParse(url) && /^(localhost|127(\.\d+){3}|\[::1\])$/.test(new URL(url).hostname)
  );
}
