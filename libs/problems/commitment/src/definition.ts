// A unit commitment problem as pglib-uc writes it. Power is in MW, and time in periods.

export interface ThermalDefinition {
  readonly name?: string;
  readonly must_run: number | boolean;
  readonly power_output_minimum: number;
  readonly power_output_maximum: number;
  readonly ramp_up_limit: number;
  readonly ramp_down_limit: number;
  readonly ramp_startup_limit: number;
  readonly ramp_shutdown_limit: number;
  readonly time_up_minimum: number;
  readonly time_down_minimum: number;
  readonly unit_on_t0: number | boolean;
  readonly power_output_t0: number;
  readonly time_up_t0: number;
  readonly time_down_t0: number;
  readonly startup: readonly { readonly lag: number; readonly cost: number }[];
  readonly piecewise_production: readonly { readonly mw: number; readonly cost: number }[];
}

export interface RenewableDefinition {
  readonly name?: string;
  readonly power_output_minimum: readonly number[];
  readonly power_output_maximum: readonly number[];
}

export interface CommitmentDefinition {
  readonly formatVersion?: number;
  readonly time_periods: number;
  readonly demand: readonly number[];
  readonly reserves?: readonly number[];
  readonly thermal_generators: Readonly<Record<string, ThermalDefinition>>;
  readonly renewable_generators?: Readonly<Record<string, RenewableDefinition>>;
}
