import type { Diagnosis } from '@nint/runtime';
import { enumOf, wordOf } from './enums';
import * as wire from './wire';

export function diagnosisToWire(diagnosis: Diagnosis): wire.Diagnosis {
  const items = diagnosis.items.map(({ kind, name, lower, upper, value, message }) => ({
    ...{ kind: enumOf(wire.DiagnosisItemKind, kind), name, message },
    ...{ lower: lower ?? undefined, upper: upper ?? undefined, value: value ?? undefined },
  }));
  return { ...diagnosis, kind: enumOf(wire.DiagnosisKind, diagnosis.kind), items };
}

export function diagnosisFromWire(diagnosis: wire.Diagnosis): Diagnosis {
  const items = diagnosis.items.map(({ kind, name, lower = null, upper = null, value = null, message }) => ({
    kind: wordOf(wire.DiagnosisItemKind, kind, 'diagnosis.items.kind'),
    ...{ name, lower, upper, value, message },
  }));
  return { ...diagnosis, kind: wordOf(wire.DiagnosisKind, diagnosis.kind, 'diagnosis.kind'), items };
}
