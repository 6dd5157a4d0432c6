import type { SystemOverview, UnitSchedule } from '@nint/problems/kinds';
import type { Result } from '@nint/runtime';
import { readable } from '../figures';
import { Frame, lineKey, periodSteps, stepChart } from './chart';
import { type Content, folded, type Html, markup, section, table } from './html';
import { costByRule } from './roster-sections';

/** Each layer of the stack has a colour and a hatching of its own. */
const FILLS = [
  ['#5b7fa8', ''],
  ['#c9d9ea', 'M0 8L8 0'],
  ['#e9b872', ''],
  ['#f3dfc1', 'M0 4H8'],
  ['#a98bbd', 'M0 0L8 8'],
  ['#e6dcee', 'M3 4H5'],
  ['#c9ccd1', 'M4 0V8'],
  ['#bfe0b4', 'M0 8L8 0M0 0L8 8'],
];
/** The largest thermal units have a layer each; the others share one, and the renewable units another. */
const NAMED_LAYERS = FILLS.length - 2;
const CHART = { width: 1060, names: 150, row: 16, top: 18, ticks: 12 };

const energyOf = ({ power }: UnitSchedule): number => power.reduce((sum, value) => sum + value, 0);

function outputChart({ demand }: SystemOverview, units: readonly UnitSchedule[]): Html {
  const thermals = units.filter((unit) => unit.on && energyOf(unit) > 0).sort((a, b) => energyOf(b) - energyOf(a));
  const [others, renewables] = [thermals.slice(NAMED_LAYERS), units.filter(({ on }) => !on)];
  const layers = [
    ...thermals.slice(0, NAMED_LAYERS).map((unit, fill) => ({ label: unit.name, fill, members: [unit] })),
    { label: `Other thermal units (${others.length})`, fill: NAMED_LAYERS, members: others },
    { label: `Renewable units (${renewables.length})`, fill: NAMED_LAYERS + 1, members: renewables },
  ].filter(({ members }) => members.length > 0);
  const line = { label: 'Demand', points: periodSteps(demand) };
  const frame = new Frame({ title: 'Output against demand', x: 'period', y: 'MW' }, [[0, 0], ...line.points]);
  let floor = demand.map(() => 0);
  const areas = layers.map(({ label, fill, members }) => {
    const top = floor.map((below, t) => members.reduce((sum, { power }) => sum + power[t], below));
    const corners = [...frame.corners(periodSteps(top)), ...frame.corners(periodSteps(floor)).reverse()];
    floor = top;
    return markup`<polygon fill="url(#fill-${fill})" stroke="#555" stroke-width="0.5" points="${corners.join(' ')}"><title>${label}</title></polygon>`;
  });
  const patterns = FILLS.map(
    ([colour, hatching], k) =>
      markup`<pattern id="fill-${k}" width="8" height="8" patternUnits="userSpaceOnUse"><rect width="8" height="8" fill="${colour}"/><path d="${hatching}" stroke="#555" stroke-width="0.7"/></pattern>`,
  );
  const keys = layers.map(
    ({ label, fill }) =>
      markup`<li><svg width="24" height="16" aria-hidden="true"><rect width="24" height="16" stroke="#555" fill="url(#fill-${fill})"/></svg>${label}</li>`,
  );
  return frame.figure([markup`<defs>${patterns}</defs>`, areas, frame.line(line, 0)], [lineKey(line, 0), keys]);
}

/** A bar for each run of each unit that starts or stops. */
function commitmentChart(periods: number, units: readonly UnitSchedule[]): Content {
  const across = (t: number): string => (CHART.names + ((CHART.width - CHART.names - 10) * t) / periods).toFixed(1);
  const step = Math.ceil(periods / CHART.ticks);
  const ticks = Array.from({ length: Math.floor(periods / step) + 1 }, (_, k) => k * step);
  const rows = units.map(({ name, on = [] }) => {
    const bars = on.flatMap((isOn, t) => {
      const end = on.includes(0, t) ? on.indexOf(0, t) : periods;
      return isOn && !on[t - 1]
        ? [
            markup`<path class="bar" d="M${across(t)} 3H${across(end)}V13H${across(t)}Z"><title>${name}: periods ${t} to ${end - 1}</title></path>`,
          ]
        : [];
    });
    const rules = ticks.map((t) => `M${across(t)} 0V${CHART.row}`).join('');
    return markup`<svg role="img" aria-label="${name}" viewBox="0 0 ${CHART.width} ${CHART.row}"><path class="rule" d="${rules}"/><text x="${CHART.names - 6}" y="12" text-anchor="end">${name}</text>${bars}</svg>`;
  });
  const scale = ticks.map((t) => markup`<text x="${across(t)}" y="13" text-anchor="middle">${t}</text>`);
  return markup`<div class="runs"><svg aria-hidden="true" viewBox="0 0 ${CHART.width} ${CHART.top}"><text x="${CHART.names - 16}" y="13" text-anchor="end">period</text>${scale}</svg>${rows}</div>`;
}

function commitmentSection(periods: number, units: readonly UnitSchedule[]): Content {
  const switching = units.filter(({ on }) => on?.includes(0) && on.includes(1));
  const steady = (value: number, title: string): Content => {
    const names = units.filter(({ on }) => on?.every((isOn) => isOn === value)).map(({ name }) => name);
    return (
      names.length > 0 && folded(`${title} (${names.length})`, names.length <= 40, markup`<p>${names.join(', ')}</p>`)
    );
  };
  const byStart = switching.toSorted((a, b) => (a.on?.indexOf(1) ?? 0) - (b.on?.indexOf(1) ?? 0));
  return section(
    'commitments',
    'Commitments',
    switching.length > 0 && commitmentChart(periods, byStart),
    steady(1, 'On throughout'),
    steady(0, 'Off throughout'),
  );
}

export function unitSections({ system, schedule, prices, costs, objective }: Result): Content {
  if (!system || !schedule?.units || !prices || !costs) return null;
  const { units } = schedule;
  const periodCosts = new Map(costs.byPeriod?.map(({ period, cost }) => [period, cost]));
  const rows = system.demand.map((demand, t) => [
    t,
    ...[demand, system.reserve[t], prices.energy[t], prices.reserve[t], periodCosts.get(t) ?? 0].map(readable),
  ]);
  const priceChart = stepChart(
    { title: 'What one more MW would cost, with these commitments', x: 'period', y: 'cost per MW' },
    [
      { label: 'Energy', points: periodSteps(prices.energy) },
      { label: 'Reserve', points: periodSteps(prices.reserve) },
    ],
  );
  return [
    section('output', 'Output', outputChart(system, units)),
    commitmentSection(system.demand.length, units),
    section(
      'prices',
      'Prices',
      priceChart,
      folded('By period', false, table(['Period', 'Demand', 'Reserve', 'Energy price', 'Reserve price', 'Cost'], rows)),
    ),
    section(
      'costs',
      'What it costs',
      costByRule(costs, objective ?? 0),
      folded(
        'By unit',
        false,
        table(
          ['Unit', 'Cost'],
          (costs.byUnit ?? []).map(({ unit, cost }) => [unit, readable(cost)]),
        ),
      ),
    ),
  ];
}
