// The rules of unit commitment, checked on a schedule as it stands. Nothing of the search takes part.
import { range, sumOver } from '@nint/numerics';
import { counted } from '@nint/tables';
import {
  aboveBefore,
  type Commitment,
  type Dispatch,
  MW_TOLERANCE,
  productionCost,
  startCost,
  type Thermal,
  type UnitRun,
} from './commitment';

/** Supply meets demand to this share of it, beside the tolerance in MW. */
const BALANCE_TOLERANCE = 1e-7;

/** A cost, or with an infinite cost a broken rule. */
export interface UnitFinding {
  readonly rule: string;
  /** Null for a rule of the whole system. */
  readonly unit: string | null;
  readonly period: number;
  readonly cost: number;
  /** Only for a broken rule. */
  readonly message?: string;
}

const mw = (value: number): string => `${Number(value.toFixed(4))} MW`;

function thermalFindings(unit: Thermal, { on, power, reserve }: UnitRun, findings: UnitFinding[]): void {
  let [was, spell, before, reserveBefore] = [unit.wasOn, unit.spellBefore, aboveBefore(unit), 0];
  for (let period = 0; period < on.length; period++) {
    const isOn = on[period] !== 0;
    const above = power[period] - (isOn ? unit.least : 0);
    const held = power[period] + reserve[period];
    const broken = (rule: string, text: string): number =>
      findings.push({
        rule,
        unit: unit.name,
        period,
        cost: Infinity,
        message: `In period ${period}, ${unit.name} ${text}.`,
      });
    const limit = (rule: string, verb: string, value: number, most: number): void => {
      if (!(value <= most + MW_TOLERANCE)) broken(rule, `${verb} ${mw(value)}; the most is ${mw(most)}`);
    };
    if (above < -MW_TOLERANCE)
      broken('minimumOutput', `makes ${mw(power[period])}; the least is ${mw(power[period] - above)}`);
    if (reserve[period] < -MW_TOLERANCE) broken('reserve', 'holds a negative reserve');
    if (unit.mustRun && !isOn) broken('mustRun', 'is off, but must run');
    limit('maximumOutput', isOn ? 'makes and holds' : 'is off, but makes and holds', held, isOn ? unit.most : 0);
    limit('rampUp', 'rises, with its reserve, by', above + reserve[period] - before, unit.rampUp);
    limit('rampDown', 'falls by', before - above, unit.rampDown);
    if (isOn !== was) {
      const [rule, least] = was
        ? (['minimumUpTime', unit.leastUp] as const)
        : (['minimumDownTime', unit.leastDown] as const);
      if (spell < least)
        broken(rule, `${was ? 'stops' : 'starts'} after ${counted(spell, 'period')}; the least is ${least}`);
      if (isOn) limit('startupLimit', 'starts with', held, unit.startLimit);
      else limit('shutdownLimit', 'stops from', unit.least + before + reserveBefore, unit.stopLimit);
      if (isOn) findings.push({ rule: 'startup', unit: unit.name, period, cost: startCost(unit, spell) });
      spell = 0;
    }
    if (isOn) findings.push({ rule: 'production', unit: unit.name, period, cost: productionCost(unit, above) });
    [was, spell, before, reserveBefore] = [isOn, spell + 1, above, reserve[period]];
  }
}

export function unitFindingsOf(problem: Commitment, { thermals, renewables }: Dispatch): UnitFinding[] {
  const findings: UnitFinding[] = [];
  problem.thermals.forEach((unit, g) => thermalFindings(unit, thermals[g], findings));
  for (const period of range(0, problem.periods)) {
    const broken = (rule: string, unit: string | null, text: string): number =>
      findings.push({ rule, unit, period, cost: Infinity, message: `In period ${period}, ${text}.` });
    problem.renewables.forEach(({ name, least, most }, w) => {
      const power = renewables[w][period];
      if (!(power >= least[period] - MW_TOLERANCE && power <= most[period] + MW_TOLERANCE))
        broken(
          'renewableOutput',
          name,
          `${name} makes ${mw(power)}; it can make from ${mw(least[period])} to ${mw(most[period])}`,
        );
    });
    const supply = sumOver(thermals, ({ power }) => power[period]) + sumOver(renewables, (power) => power[period]);
    const held = sumOver(thermals, ({ reserve }) => reserve[period]);
    const [demand, needed] = [problem.demand[period], problem.reserve[period]];
    if (!(Math.abs(supply - demand) <= MW_TOLERANCE + BALANCE_TOLERANCE * demand))
      broken('demand', null, `the supply is ${mw(supply)}; the demand is ${mw(demand)}`);
    if (!(held >= needed - MW_TOLERANCE))
      broken('reserve', null, `the reserve is ${mw(held)}; the least is ${mw(needed)}`);
  }
  return findings;
}

/** Infinite for a schedule that breaks a rule. */
export function dispatchCost(problem: Commitment, dispatch: Dispatch): number {
  return sumOver(unitFindingsOf(problem, dispatch), ({ cost }) => cost);
}
