import type { KindSignature } from '@nint/problems/common';

/** A plain model claims nothing. Its readers get whatever no other kind claims, and refuse what they do not know. */
export const modelSignature: KindSignature = { noun: 'a model', solutionForm: 'values', jsonKeys: [] };
