import { InputError } from '@nint/model';
import { DEFAULT_ADDRESS, EXPECTED_ADDRESS, isAddress } from './address';
import type { Client, ClientOptions } from './types';

export * from './address';
export { ServiceError } from './service-error';
export type * from './types';

/** A client for the intake service at HOST:PORT. gRPC is loaded only now, and connects at the first call. */
export async function connect(address: string = DEFAULT_ADDRESS, options: ClientOptions = {}): Promise<Client> {
  if (!isAddress(address))
    throw new InputError(`the address must be ${EXPECTED_ADDRESS}, not ${JSON.stringify(address)}`);
  const { GrpcClient } = await import('./grpc-client.js');
  return new GrpcClient(address, options);
}
