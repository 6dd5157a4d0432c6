import { rangeFault } from '@nint/lp';
import { type Model, OBJECTIVE } from '@nint/model';

const shown = (size: number): string => Number(size.toPrecision(2)).toExponential().replace('+', '');

/** What to mend in a model that lies outside the safe range, for when no proof is found. */
export function rangeWarning({ problem, rowNames, variableNames }: Model): string | undefined {
  const fault = rangeFault(problem);
  if (!fault) return undefined;
  const { kind, index, least, most } = fault;
  const row = index === OBJECTIVE ? 'The objective' : `The row ${rowNames[index]}`;
  const sizes = least === most ? `of ${shown(most)}` : `from ${shown(least)} to ${shown(most)}`;
  const [finding, remedy] = {
    coefficients: [`${row} has coefficients ${sizes}`, 'Rescale it, or lower its big M or penalty'],
    parallel: [`${row} is nearly parallel to another`, 'Bound its variables, or write the difference as a row'],
    side: [`${row} has a side ${sizes}`, 'Choose other units for it'],
    bound: [`The variable ${variableNames[index]} has a bound ${sizes}`, 'Choose other units for it'],
  }[kind];
  return `${finding}, which is outside the range where a floating-point tree can be believed, so a proof is slow or out of reach. ${remedy}.`;
}
