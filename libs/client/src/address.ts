/** Where `nint serve` listens by default. */
export const DEFAULT_ADDRESS = '127.0.0.1:50051';

export const EXPECTED_ADDRESS = `HOST:PORT, such as ${DEFAULT_ADDRESS}`;

const LAST_PORT = 65535;

export function isAddress(text: string): boolean {
  const port = Number(/^(?:[\w.-]+|\[[\da-f:.]+\]):(\d+)$/i.exec(text)?.[1]);
  return port >= 1 && port <= LAST_PORT;
}
