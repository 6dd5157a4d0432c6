import type { Result } from '@nint/runtime';
import { unitSections } from '../page/unit-sections';
import { unitLines } from '../terminal';
import type { Cell, KindReport } from './report';

function unitRows({ schedule, prices }: Result): Cell[][] {
  const rows = (schedule?.units ?? []).flatMap(({ name, on, power, reserve }) =>
    power.map((output, t) => [name, t, on?.[t], output, reserve?.[t], prices?.energy[t], prices?.reserve[t]]),
  );
  return [['unit', 'period', 'on', 'power', 'reserve', 'energyPrice', 'reservePrice'], ...rows];
}

export const commitmentReport: KindReport = {
  shows: ({ system }) => system !== undefined,
  lines: unitLines,
  rows: unitRows,
  heading: ({ system, schedule }) => ({
    name: system?.name,
    subtitle: `${system?.demand.length} periods · ${schedule?.units?.length} units`,
  }),
  sections: unitSections,
};
