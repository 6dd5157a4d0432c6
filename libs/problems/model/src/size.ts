import type { Problem } from '@nint/model';
import type { ProblemSize } from '@nint/problems/common';

export function sizeOf({ variableCount, rowCount, integer }: Problem): ProblemSize {
  return { variables: variableCount, integers: integer.reduce((sum, flag) => sum + flag, 0), constraints: rowCount };
}
