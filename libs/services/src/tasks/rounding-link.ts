import { wire } from '@nint/api';
import { Channel } from '@nint/api/channel';
import { refusalOf } from '../host/calls';
import type { Runtime } from '../host/runtime';
import { passOf } from '../security/authenticator';
import type { Offer } from './offer';

/** Rounding may first have to load a large model. */
const CALL_SECONDS = 60;

/** A solver's way to rounding: by gRPC, with the solver's own certificate, unless rounding is in the same process. */
export class RoundingLink {
  private channel: Channel | null;

  constructor(private readonly runtime: Runtime) {
    this.channel = this.open();
    runtime.certificates?.onChange(() => {
      this.channel?.close();
      this.channel = this.open();
    });
  }

  /** Whatever fails, except by the signal, has a gRPC status. */
  readonly offer: Offer = async (request, context) => {
    const { job, traceparent, signal } = context;
    const { offerHere, log } = this.runtime;
    if (this.channel) {
      const headers = { authorization: passOf(job), ...(traceparent && { traceparent }) };
      const method = wire.RoundingServiceDefinition.methods.offerCandidate;
      return (await this.channel.call(method, request, { signal, headers, seconds: CALL_SECONDS })).verdict;
    }
    if (!offerHere) throw new Error('the solver has no way to rounding');
    return offerHere(request, context).catch((error: unknown) => {
      throw signal.aborted ? signal.reason : refusalOf(error, log);
    });
  };

  close(): void {
    this.channel?.close();
  }

  private open(): Channel | null {
    const { settings, certificates } = this.runtime;
    if (settings.roundingAddress === undefined) return null;
    return new Channel(settings.roundingAddress, wire.RoundingServiceDefinition, { tls: certificates?.current });
  }
}
