import type { KindSignature } from '@nint/problems/common';

export const commitmentSignature: KindSignature = {
  noun: 'a commitment problem',
  solutionForm: 'schedule',
  jsonKeys: ['demand', 'thermal_generators', 'renewable_generators'],
};
