// The tight three-binary model. A commitment that is fixed is a constant in it, so with all fixed it is the dispatch LP.
import { range } from '@nint/numerics';
import { constant, minus, Program, type Sum, times, total, valueOf } from '@nint/problems/common';
import { aboveBefore, type Commitment, type Dispatch, heldPeriods, renewableTotal, type Thermal } from './commitment';

/** Whether a unit is on in a period; null where that is still to decide. */
export type Fixing = (unit: number, period: number) => number | null;

interface UnitSums {
  readonly on: readonly Sum[];
  readonly above: readonly Sum[];
  readonly reserve: readonly Sum[];
}

interface Switching {
  readonly on: readonly Sum[];
  readonly starts: readonly Sum[];
  readonly stops: readonly Sum[];
}

const ZERO = constant(0);
const isFixed = ({ terms }: Sum): boolean => terms.length === 0;

function writeSwitching(program: Program, unit: Thermal, id: string, fixed: readonly (number | null)[]): Switching {
  const held = heldPeriods(unit);
  const on = fixed.map((value, t) => {
    const forced = t < held ? Number(unit.wasOn) : unit.mustRun ? 1 : value;
    return forced === null ? program.binary(`on_${id}_${t}`) : constant(forced);
  });
  const starts: Sum[] = [];
  const stops: Sum[] = [];
  on.forEach((now, t) => {
    const before = on[t - 1] ?? constant(Number(unit.wasOn));
    const rise = minus(now, before);
    // With either end known, the start and the stop follow from the other.
    const known = isFixed(before)
      ? times(1 - before.constant, now)
      : isFixed(now)
        ? times(now.constant, minus(constant(1), before))
        : null;
    starts.push(known ?? program.binary(`start_${id}_${t}`));
    stops.push(minus(starts[t], rise));
    program.atMost(`stop_${id}_${t}`, times(-1, stops[t]), 0);
    const recent = (events: Sum[], length: number): Sum =>
      total(events.slice(Math.max(0, t + 1 - Math.max(1, length))));
    program.atMost(`up_${id}_${t}`, minus(recent(starts, unit.leastUp), now), 0);
    program.atMost(`down_${id}_${t}`, total([recent(stops, unit.leastDown), now]), 1);
    if (unit.mustRun) program.atMost(`must_${id}_${t}`, times(-1, now), -1);
    program.charge(unit.baseCost, now);
    writeStartCost(program, unit, `${id}_${t}`, starts[t], stops);
  });
  return { on, starts, stops };
}

/** Each colder kind of start adds its extra cost, unless the unit stopped within its lag. `stops` ends with this period's. */
function writeStartCost(program: Program, unit: Thermal, place: string, start: Sum, stops: readonly Sum[]): void {
  const t = stops.length - 1;
  if (isFixed(start) && start.constant === 0) return;
  program.charge(unit.starts[0].cost, start);
  unit.starts.slice(1).forEach(({ lag, cost }, k) => {
    if (!unit.wasOn && t + unit.spellBefore < lag) return;
    const isColder = minus(start, ...stops.slice(Math.max(0, t + 1 - lag), t));
    program.limit(`cold_${place}_${k}`, isColder, { side: 'most', limit: 0, weight: cost - unit.starts[k].cost });
  });
}

function writeOutput(
  program: Program,
  unit: Thermal,
  id: string,
  { on, starts, stops }: Switching,
  needsReserve: (t: number) => boolean,
): UnitSums {
  const span = unit.most - unit.least;
  const [startCut, stopCut] = [unit.startLimit, unit.stopLimit].map((limit) => Math.max(0, unit.most - limit));
  const above: Sum[] = [];
  const reserve: Sum[] = [];
  on.forEach((now, t) => {
    const place = `${id}_${t}`;
    const isOff = isFixed(now) && now.constant === 0;
    const parts = unit.segments.map(({ width, slope }, k) => {
      const part = program.variable(`power_${place}_${k}`, isOff ? 0 : width);
      program.charge(slope, part);
      if (!isFixed(now)) program.atMost(`part_${place}_${k}`, minus(part, times(width, now)), 0);
      return part;
    });
    above.push(total(parts));
    reserve.push(program.variable(`reserve_${place}`, isOff || !needsReserve(t) ? 0 : span));
    const used = total([above[t], reserve[t]]);
    const cuts = [times(startCut, starts[t]), times(stopCut, stops[t + 1] ?? ZERO)];
    // A run of one period is both a start and a stop, and only the tighter limit holds.
    const rows = unit.leastUp > 1 ? [total(cuts)] : stopCut > 0 ? cuts : [cuts[0]];
    rows.forEach((cut, k) => program.atMost(`room_${place}_${k}`, minus(total([used, cut]), times(span, now)), 0));
    const before = above[t - 1] ?? constant(aboveBefore(unit));
    if (unit.rampUp < span) {
      const startRamp = Math.max(0, Math.min(unit.rampUp, unit.startLimit - unit.least));
      program.atMost(
        `rise_${place}`,
        minus(used, before, times(unit.rampUp, minus(now, starts[t])), times(startRamp, starts[t])),
        0,
      );
    }
    if (unit.rampDown < span && t === 0) program.atMost(`fall_${place}`, minus(before, above[t]), unit.rampDown);
    else if (unit.rampDown < span)
      program.atMost(`fall_${place}`, minus(before, above[t], times(unit.rampDown, on[t - 1])), 0);
  });
  return { on, above, reserve };
}

export class CommitmentProgram extends Program {
  /** The numbers of each period's rows. */
  readonly demandRows: number[];
  readonly reserveRows: number[];
  private readonly units: UnitSums[];
  /** What all the renewable units together make above their minimum. */
  private readonly renewable: Sum[];

  constructor(
    readonly commitment: Commitment,
    fixing: Fixing = () => null,
  ) {
    super();
    const periods = range(0, commitment.periods);
    this.units = commitment.thermals.map((unit, g) => {
      const switching = writeSwitching(
        this,
        unit,
        String(g),
        periods.map((t) => fixing(g, t)),
      );
      return writeOutput(this, unit, String(g), switching, (t) => commitment.reserve[t] > 0);
    });
    this.renewable = periods.map((t) =>
      this.variable(`renewable_${t}`, renewableTotal(commitment, 'most', t) - renewableTotal(commitment, 'least', t)),
    );
    this.demandRows = periods.map((t) => {
      const thermal = this.units.flatMap(({ on, above }, g) => [above[t], times(commitment.thermals[g].least, on[t])]);
      const left = commitment.demand[t] - renewableTotal(commitment, 'least', t);
      return this.row(`demand_${t}`, left, total([...thermal, this.renewable[t]]), left);
    });
    this.reserveRows = periods.map((t) => {
      const held = total(this.units.map(({ reserve }) => reserve[t]));
      return this.row(`reserve_${t}`, commitment.reserve[t], held, Infinity);
    });
  }

  /** The schedule at a point. Where renewable output is curtailed, each unit gives up the same share. */
  dispatchAt(x: ArrayLike<number>): Dispatch {
    const { commitment } = this;
    const thermals = this.units.map((sums, g) => {
      const on = sums.on.map((sum) => Math.round(valueOf(sum, x)) + 0);
      const amounts = (series: readonly Sum[]): number[] =>
        series.map((sum, t) => on[t] * Math.max(0, valueOf(sum, x)));
      return {
        on,
        power: amounts(sums.above).map((above, t) => above + on[t] * commitment.thermals[g].least),
        reserve: amounts(sums.reserve),
      };
    });
    const taken = this.renewable.map(
      (sum, t) =>
        valueOf(sum, x) / (renewableTotal(commitment, 'most', t) - renewableTotal(commitment, 'least', t) || 1),
    );
    const renewables = commitment.renewables.map(({ least, most }) =>
      taken.map((share, t) => least[t] + Math.min(1, Math.max(0, share)) * (most[t] - least[t])),
    );
    return { thermals, renewables };
  }
}
