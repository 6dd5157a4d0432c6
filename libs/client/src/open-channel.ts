import { wire } from '@nint/api';
import { Channel } from '@nint/api/channel';
import { InputError } from '@nint/model';
import type { ClientOptions } from './types';

export function openChannel(address: string, { tls, token }: ClientOptions): Channel {
  const given = typeof tls === 'object' ? tls : {};
  const [ca, cert, key] = [given.ca, given.cert, given.key].map((pem) => (pem ? Buffer.from(pem) : undefined));
  try {
    return new Channel(address, wire.IntakeServiceDefinition, {
      tls: tls ? { ca, cert, key } : undefined,
      token: typeof token === 'string' ? () => token : token,
    });
  } catch (error) {
    throw new InputError(`the settings for TLS are bad: ${(error as Error).message}`);
  }
}
