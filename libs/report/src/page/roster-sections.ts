import type { Costs, RosterOverview, ScheduleCheck } from '@nint/problems/kinds';
import type { Result } from '@nint/runtime';
import { moneyText, readable, ruleTitle } from '../figures';
import { tintOf } from '../palette';
import { RosterView, spanOf } from '../roster-view';
import { type Content, folded, type Html, markup, section, table } from './html';
import { daySection } from './roster-days';
import { absenceMarks, isBrokenWish, RosterGrid } from './roster-grid';
import { loadSection, paySection, weeksSection } from './roster-people';

/** With more people, the page has a box to find one. */
const FEW_PEOPLE = 20;
/** A list with no more rows stands open. */
const FEW_ROWS = 30;

function keyOf(view: RosterView, isReplan: boolean): Html {
  const shifts = view.roster.shifts.map(
    (shift) =>
      markup`<li><b class="chip ${tintOf(view.roster, shift)}">${shift.id}</b>${shift.name !== shift.id && shift.name} ${shift.clock ?? `${readable(shift.minutes[0] / 60)} h`}</li>`,
  );
  const change = isReplan && markup`<li><b class="chip changed"><s>off</s></b>changed, from what is struck out</li>`;
  const absences = [...absenceMarks(view.roster)].map(
    ([reason, { code, classes }]) => markup`<li><b class="chip ${classes}">${code}</b>${reason}</li>`,
  );
  // A result that an earlier release saved has days of leave, but no reasons.
  const leave =
    absences.length === 0 &&
    view.roster.employees.some(({ away }) => away.length > 0) &&
    markup`<li><b class="chip away"></b>leave</li>`;
  const holiday = Boolean(view.roster.holidays?.length) && markup`<li><b class="chip">*</b>holiday</li>`;
  const unasked =
    view.roster.cover.some(({ least, wanted, most }) => (least ?? wanted ?? most) === undefined) &&
    markup`<li><b class="chip unasked">?</b>staffed, though no cover is asked for</li>`;
  return markup`<ul class="key">${shifts}${absences}${leave}${holiday}${unasked}<li><b class="chip wish"><sup>1</sup></b>broken wish</li>${change}<li><b class="chip short">▼</b>short</li><li><b class="chip over">▲</b>over</li></ul>`;
}

function gridSection(
  view: RosterView,
  { costs, changes, violations = [] }: Result & Partial<Pick<ScheduleCheck, 'violations'>>,
): Content {
  const hard = violations.map((violation) => ({ ...violation, cost: Infinity }));
  const grid = new RosterGrid(view, [...hard, ...(costs?.items ?? [])], changes ?? []);
  const blocks = view.blocks();
  const links =
    blocks.length > 1 &&
    blocks.map((days, k) => markup`<a href="#block-${k}">${days[0].label.replace(/ \d{4}$/, '')}</a>`);
  const finder =
    view.roster.employees.length > FEW_PEOPLE &&
    markup`<input id="find" type="search" placeholder="Find a person" aria-label="Find a person">`;
  const tools =
    (links || finder) && markup`<nav>${finder}${links}<a href="#load">Load</a><a href="#costs">Costs</a></nav>`;
  return section(
    'roster',
    'Roster',
    keyOf(view, changes !== undefined),
    tools,
    blocks.map((days, k) => grid.block(days, k)),
  );
}

function changesSection(view: RosterView, { changes }: Result): Content {
  const rows = changes?.map(({ employee, day, before, after }) => [
    view.dayName(day),
    view.nameOf(employee),
    view.shiftName(before),
    view.shiftName(after),
  ]);
  if (!rows) return null;
  const list = folded(
    `${rows.length} changed ${rows.length === 1 ? 'assignment' : 'assignments'}`,
    rows.length <= FEW_ROWS,
    table(['Day', 'Who', 'Was', 'Is now'], rows, Infinity),
  );
  return section('changes', 'Changes', rows.length > 0 ? list : markup`<p>Nothing changes.</p>`);
}

function openSection(view: RosterView): Content {
  const rows = view.roster.cover.flatMap((cover) =>
    cover.open ? [[view.dayName(cover.day), view.demandName(cover), cover.open]] : [],
  );
  return rows.length > 0 && section('open', 'Open shifts', table(['Day', 'Shift', 'People missing'], rows, 2));
}

export function costByRule({ byRule }: Costs, objective: number): Html {
  return table(
    ['Rule', 'Cost'],
    [
      ...byRule.map(({ rule, cost }) => [ruleTitle(rule), readable(cost)]),
      [markup`<b>In all</b>`, markup`<b>${readable(objective)}</b>`],
    ],
  );
}

function costSection(view: RosterView, costs: Costs, objective: number): Content {
  const { byDay = [], items = [] } = costs;
  const others = items
    .filter(({ employee, day }) => employee === undefined || day === undefined)
    .sort((a, b) => b.cost - a.cost);
  const days = byDay.map(({ day, cost }) => [
    day === undefined ? 'The period as a whole' : view.dayName(day),
    readable(cost),
  ]);
  return section(
    'costs',
    'What it costs, in points',
    costByRule(costs, objective),
    others.length > 0 &&
      folded(
        `Cover, totals and fairness (${others.length})`,
        others.length <= FEW_ROWS,
        table(
          ['Breach', 'Cost'],
          others.map(({ message, cost }) => [message, readable(cost)]),
        ),
      ),
    days.length > 0 && folded('By day', false, table(['Day', 'Cost'], days)),
  );
}

/** What a planner asks first. */
export function rosterFacts({ roster, costs }: Result): [label: string, value: string][] {
  if (!roster || !costs) return [];
  const open = roster.cover.reduce((count, cover) => count + (cover.open ?? 0), 0);
  const short = roster.cover.filter(({ present, wanted, least }) => present < (wanted ?? least ?? 0));
  return [
    ['Short shifts', String(new Set(short.map(({ day, shift }) => `${day} ${shift}`)).size)],
    ...(open > 0 ? [['Open shifts', String(open)] as [string, string]] : []),
    ['Broken wishes', String(costs.items?.filter(isBrokenWish).length ?? 0)],
    ...(roster.pay ? [['Pay', moneyText(roster.pay.total, roster.currency)] as [string, string]] : []),
  ];
}

export function rosterSubtitle(roster: RosterOverview): string {
  const span = spanOf(new RosterView(roster, {}).days);
  return [
    span,
    `${roster.employees.length} people`,
    ...(roster.shifts.some(({ starts }) => starts.length > 0) ? [`times in ${roster.timeZone}`] : []),
  ].join(' · ');
}

export function rosterSections(result: Result): Content {
  const { roster, costs, objective } = result;
  if (!roster || !costs) return null;
  const view = new RosterView(roster, result);
  return [
    openSection(view),
    changesSection(view, result),
    gridSection(view, result),
    daySection(view),
    loadSection(roster, costs),
    weeksSection(view),
    paySection(roster),
    costSection(view, costs, objective ?? 0),
  ];
}
