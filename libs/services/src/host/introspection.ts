// The standard health and reflection services.
import { readFileSync } from 'node:fs';
import { BinaryReader } from '@bufbuild/protobuf/wire';
import type { Server } from '@grpc/grpc-js';
import { loadSync, type PackageDefinition } from '@grpc/proto-loader';
import { ReflectionService } from '@grpc/reflection';
import { HealthImplementation, protoPath } from 'grpc-health-check';
import type { Runtime } from './runtime';

export const HEALTH_SERVICE = 'grpc.health.v1.Health';
/** Under this name a process is always SERVING: starting it again would not bring NATS back. */
const LIVENESS = 'liveness';

/** A descriptor set has one repeated field: its files. */
function descriptorFiles(): Buffer[] {
  const reader = new BinaryReader(readFileSync(require.resolve('#descriptors')));
  const files: Buffer[] = [];
  while (reader.pos < reader.len) {
    reader.tag();
    files.push(Buffer.from(reader.bytes()));
  }
  return files;
}

export function healthOf(serviceNames: readonly string[], runtime: Runtime): HealthImplementation {
  const health = new HealthImplementation({ [LIVENESS]: 'SERVING' });
  runtime.onHealth = (isServing) => {
    for (const name of ['', ...serviceNames]) health.setStatus(name, isServing ? 'SERVING' : 'NOT_SERVING');
  };
  runtime.onHealth(runtime.isServing());
  return health;
}

export function addIntrospection(server: Server, serviceNames: readonly string[], health: HealthImplementation): void {
  health.addToServer(server);
  // Reflection reads nothing of a definition but its files.
  const described = { ...loadSync(protoPath, { keepCase: true }), nint: { fileDescriptorProtos: descriptorFiles() } };
  new ReflectionService(described as unknown as PackageDefinition, {
    services: [...serviceNames, HEALTH_SERVICE],
  }).addToServer(server);
}
