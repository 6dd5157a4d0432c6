// The standard health and reflection services.
import { readFileSync } from 'node:fs';
import { BinaryReader } from '@bufbuild/protobuf/wire';
import type { Server } from '@grpc/grpc-js';
import { loadSync, type PackageDefinition } from '@grpc/proto-loader';
import { ReflectionService } from '@grpc/reflection';
import { HealthImplementation, protoPath } from 'grpc-health-check';
import type { Runtime } from './runtime';

const HEALTH_SERVICE = 'grpc.health.v1.Health';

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

export function addIntrospection(server: Server, serviceNames: readonly string[], runtime: Runtime): void {
  const health = new HealthImplementation();
  runtime.onHealth = (isServing) => {
    for (const name of ['', ...serviceNames]) health.setStatus(name, isServing ? 'SERVING' : 'NOT_SERVING');
  };
  runtime.onHealth(runtime.isServing());
  health.addToServer(server);
  // Reflection reads nothing of a definition but its files.
  const described = { ...loadSync(protoPath, { keepCase: true }), nint: { fileDescriptorProtos: descriptorFiles() } };
  new ReflectionService(described as unknown as PackageDefinition, {
    services: [...serviceNames, HEALTH_SERVICE],
  }).addToServer(server);
}
