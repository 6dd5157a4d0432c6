import type { Random } from '@nint/numerics';

/** Above this share of uphill moves accepted, the point is still random and cooling may hurry. */
const MOLTEN = 0.25;
const HURRIED_COOLING = 0.7;
/** Below this share it is close to frozen. */
const SETTLING = 0.02;
/** A run ends once it has cooled by this factor since its last improvement. */
const COOLING_WITHOUT_GAIN = 0.6;
/** It ends anyway at this share of its first temperature. */
const COLDEST = 1e-7;

const TABLE_BITS = 12;
/** Quantiles of the exponential distribution: a look-up is several times quicker than a logarithm. */
const EXPONENTIAL = new Float64Array(1 << TABLE_BITS).map((_, k) => -Math.log((k + 0.5) / (1 << TABLE_BITS)));
/** The last quantile stands for the whole tail. */
export const TAIL = EXPONENTIAL[0];

/** The temperature of one annealing run, steered by how many uphill moves are accepted. */
export class Thermostat {
  temperature = 1;
  uphillTried = 0;
  uphillAccepted = 0;
  private first = 1;
  private atLastGain = 1;
  private cooling = 0.9;
  private acceptance = 1;

  constructor(private readonly random: Random) {}

  /** Begins a run that takes `stages` stages to cool by a factor of e. */
  start(temperature: number, stages: number): void {
    this.temperature = this.first = this.atLastGain = temperature;
    this.cooling = Math.exp(-1 / stages);
    this.acceptance = 1;
    this.uphillTried = this.uphillAccepted = 0;
  }

  /** The largest rise that the next move may cause: Metropolis' rule. */
  allowance(): number {
    return this.temperature * EXPONENTIAL[this.random.bits() & ((1 << TABLE_BITS) - 1)];
  }

  noteGain(): void {
    this.atLastGain = this.temperature;
  }

  cool(): void {
    this.acceptance = this.uphillAccepted / (this.uphillTried + 1);
    this.uphillTried = this.uphillAccepted = 0;
    if (this.acceptance > SETTLING) this.noteGain();
    this.temperature *= this.acceptance > MOLTEN ? Math.min(this.cooling, HURRIED_COOLING) : this.cooling;
  }

  isFrozen(): boolean {
    return this.temperature < Math.max(COOLING_WITHOUT_GAIN * this.atLastGain, COLDEST * this.first);
  }
}
