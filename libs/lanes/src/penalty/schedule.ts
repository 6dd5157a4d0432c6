/** How weights rise from one stage to the next. */
export interface Schedule {
  /** Whether each constraint has a weight of its own, which engines may also adapt within a stage. */
  readonly adaptive: boolean;
  raise(weights: Float64Array, isBroken: (constraint: number) => boolean, growth: number): void;
}

export const SCHEDULES = {
  /** Each weight rises where its own constraint is broken. */
  adaptive: {
    adaptive: true,
    raise(weights, isBroken, growth) {
      for (let k = 0; k < weights.length; k++) if (isBroken(k)) weights[k] *= growth;
    },
  },
  /** The paper's scheme: one weight for everything, multiplied up. */
  geometric: {
    adaptive: false,
    raise(weights, _isBroken, growth) {
      for (let k = 0; k < weights.length; k++) weights[k] *= growth;
    },
  },
} as const satisfies Record<string, Schedule>;

export type ScheduleName = keyof typeof SCHEDULES;
