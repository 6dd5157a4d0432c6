// A job's problem as two stored objects: what the lanes and verification need, and the rest.
import { type Names, pack, type Packed, type StoredProblem, unpack } from '@nint/jobs';
import { type Instance, kindNamed } from '@nint/problems/kinds';

export interface PackedInstance {
  readonly problem: Packed<StoredProblem>;
  readonly names: Packed<Names>;
}

export function packInstance({ kind, problem, ...names }: Instance): PackedInstance {
  return { problem: pack({ kind, problem: kindNamed(kind).store(problem) }), names: pack<Names>(names) };
}

function upgraded(stored: StoredProblem): Pick<Instance, 'kind' | 'problem'> {
  if ('kind' in stored) return stored;
  const { scheduling } = stored;
  if (!scheduling) return { kind: 'model', problem: stored };
  return { kind: scheduling.kind, problem: Reflect.get(scheduling, scheduling.kind) };
}

export function unpackProblem(bytes: Packed<StoredProblem>): Pick<Instance, 'kind' | 'problem'> {
  const { kind, problem } = upgraded(unpack(bytes));
  return { kind, problem: kindNamed(kind).restore(problem) };
}

export function unpackInstance({ problem, names }: PackedInstance): Instance {
  return { ...unpack(names), ...unpackProblem(problem) };
}
