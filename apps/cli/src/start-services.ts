// Loaded by `nint serve` alone: Nest takes longer to load than a small model takes to solve.
import { intake } from '@nint/apps/intake';
import { rounding } from '@nint/apps/rounding';
import { type Host, type ServiceSettings, startHost } from '@nint/services';
import { solver } from '@nint/apps/solver';
import { strategy } from '@nint/apps/strategy';

const APPLICATIONS = { intake, strategy, solver, rounding };

export type Role = keyof typeof APPLICATIONS | 'all';

export function startServices(role: Role, settings: ServiceSettings): Promise<Host> {
  return startHost(role === 'all' ? Object.values(APPLICATIONS) : [APPLICATIONS[role]], settings);
}
