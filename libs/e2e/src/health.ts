import { setTimeout } from 'node:timers/promises';
import { Client, credentials } from '@grpc/grpc-js';
import { service } from 'grpc-health-check';

const CHECK_MILLISECONDS = 5000;
const POLL_MILLISECONDS = 50;
const PATIENCE_MILLISECONDS = 60_000;

/** Asks one server the standard health question. */
export class HealthProbe {
  private readonly client: Client;

  constructor(private readonly address: string) {
    const options = {
      'grpc.max_reconnect_backoff_ms': 200,
      'grpc.initial_reconnect_backoff_ms': 50,
      'grpc.enable_http_proxy': 0,
    };
    this.client = new Client(address, credentials.createInsecure(), options);
  }

  /** `SERVING`, `NOT_SERVING`, or why there was no answer. */
  check(name = ''): Promise<string> {
    const { path, requestSerialize, responseDeserialize } = service.Check;
    const options = { deadline: Date.now() + CHECK_MILLISECONDS };
    return new Promise((resolve) => {
      this.client.makeUnaryRequest(
        path,
        requestSerialize,
        responseDeserialize,
        { service: name },
        options,
        (error, answer) => resolve(error ? error.message : (answer as { status: string }).status),
      );
    });
  }

  async until(wanted: 'SERVING' | 'NOT_SERVING', milliseconds = PATIENCE_MILLISECONDS): Promise<void> {
    const deadline = performance.now() + milliseconds;
    for (let answer = await this.check(); answer !== wanted; answer = await this.check()) {
      if (performance.now() > deadline) throw new Error(`${this.address} is not ${wanted}: ${answer}`);
      await setTimeout(POLL_MILLISECONDS);
    }
  }

  close(): void {
    this.client.close();
  }
}

export async function untilHealth(
  servers: readonly { address: string }[],
  wanted: 'SERVING' | 'NOT_SERVING',
  milliseconds?: number,
): Promise<void> {
  for (const { address } of servers) {
    const probe = new HealthProbe(address);
    await probe.until(wanted, milliseconds).finally(() => probe.close());
  }
}
