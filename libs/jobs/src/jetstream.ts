// An entry of its own, `@nint/jobs/jetstream`, so that clients and worker threads do not load NATS.
export { JetStreamBroker } from './broker/jetstream-broker';
export type { NatsAccess } from './broker/nats-access';
