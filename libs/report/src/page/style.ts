import { TINTS } from '../palette';
import { GANTT_SCRIPT, GANTT_STYLE } from '../shop/style';

const TINT_RULES = [...TINTS].map(
  ([name, colour]) =>
    `.${name} { background-color: #${colour}; fill: #${colour};${name.startsWith('n') ? ' color: #fff;' : ''} }`,
);

/** Whatever a colour says is also said by a letter, a mark, a border or a hatching. */
export const STYLE = `
:root { color-scheme: light; --ink: #1c2330; --faint: #566070; --line: #d3d8e0; --alarm: #a3200f; }
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
body { margin: 0 auto; padding: 20px 28px 48px; max-width: 1340px; min-width: 980px; color: var(--ink); background: #fff;
  font: 14px/1.4 system-ui, 'Segoe UI', Roboto, Helvetica, Arial, sans-serif; font-variant-numeric: tabular-nums; }
h1 { margin: 0; font-size: 24px; overflow-wrap: anywhere; }
h2 { margin: 26px 0 8px; font-size: 17px; border-bottom: 2px solid var(--ink); break-after: avoid; }
h3 { margin: 14px 0 4px; font-size: 14px; break-after: avoid; }
header { display: flex; flex-wrap: wrap; gap: 8px 40px; justify-content: space-between; align-items: end; }
header p, small, dt { color: var(--faint); }
header p { margin: 0; }
dl { display: flex; gap: 28px; margin: 0; }
dt { font-size: 12px; }
dd { margin: 0; font-size: 16px; font-weight: 600; }
summary { margin: 8px 0 4px; font-weight: 600; cursor: pointer; }
nav { display: flex; gap: 14px; align-items: center; position: sticky; top: 0; z-index: 3;
  height: 44px; overflow: auto hidden; white-space: nowrap; background: #fff; }
nav input { flex: none; width: 142px; font: inherit; padding: 3px 8px; }
nav ~ .block thead { top: 44px; }
a { color: #17458f; }
table { border-collapse: separate; border-spacing: 0; }
tr, figure, li { break-inside: avoid; }
[hidden] { display: none !important; }

.plain th, .plain td { padding: 3px 22px 3px 0; border-bottom: 1px solid var(--line); text-align: left; }
.plain tbody th { font-weight: 400; overflow-wrap: anywhere; }
.plain thead th { position: sticky; top: 0; background: #fff; border-color: var(--ink); }
.plain .number { text-align: right; white-space: nowrap; }
.amount { display: inline-block; width: 56px; }
.key { display: flex; flex-wrap: wrap; gap: 4px 18px; margin: 6px 0; padding: 0; list-style: none; font-size: 13px; }
.key li { display: flex; gap: 6px; align-items: center; }
.chip { position: relative; min-width: 28px; height: 21px; padding: 0 4px; border: 1px solid var(--line); text-align: center; }

.block { scroll-margin-top: 46px; }
.block + .block { content-visibility: auto; contain-intrinsic-size: auto 1500px; }
.grid { width: 100%; table-layout: fixed; font-size: 13px; }
.grid .names { width: 150px; }
.grid thead { position: sticky; top: 0; z-index: 2; background: #fff; }
.grid td, .grid th { height: 24px; padding: 0; border: solid var(--line); border-width: 0 1px 1px 0; text-align: center;
  overflow: hidden; white-space: nowrap; }
.grid thead th { border-bottom-color: var(--ink); line-height: 1.2; }
.grid thead small { display: block; font-weight: 400; }
.grid .corner { border-width: 0; color: var(--faint); text-align: left; }
.grid .frozen { height: 16px; font-size: 11px; border: 1px solid var(--ink); background: #e4e7ec; }
.grid tbody th { padding-right: 6px; font-weight: 400; text-align: left; white-space: normal;
  line-height: 1.1; overflow-wrap: anywhere; }
.grid .people td { font-weight: 600; }
.grid.wordy .people td { font-size: 9px; line-height: 1.1; white-space: normal; overflow-wrap: anywhere; }
.grid td.wish { padding: 5px 0 0 3px; text-align: left; }
.grid .people tr:hover th { font-weight: 700; }
.grid .mon { border-left: 1px solid var(--ink); }
.we { background-color: #eef0f3; }
${TINT_RULES.join('\n')}
.away { --hatch: #b4bcc8; --angle: 135deg; font-size: 10px; font-style: italic;
  background-image: repeating-linear-gradient(var(--angle), var(--hatch) 0 1px, transparent 1px 5px); }
.a1 { --hatch: #eba59b; --angle: 45deg; } .a2 { --hatch: #8fc79b; --angle: 0deg; } .a3 { --hatch: #b9a3e3; --angle: 90deg; }
.a4 { --hatch: #e0bd62; --angle: 160deg; } .a5 { --hatch: #7fc4d4; --angle: 20deg; }
.grid .people small { display: block; font-size: 9px; font-weight: 400; line-height: 1; color: inherit; overflow: hidden; }
.grid thead a { display: block; color: inherit; text-decoration: none; }
.grid .holiday { background-color: #ffe2a8; }
.unasked { color: #7a4b00; background-color: #fff3d6; font-weight: 700; }
.under { color: var(--alarm); }
.day { display: none; scroll-margin-top: 90px; }
.day:target, .days:not(:has(:target)) .day:first-child { display: block; }
.day .plain { width: 100%; margin-bottom: 10px; }
.day .plain th:first-child { width: 220px; }
.day svg { display: block; background: #f4f6f8; }
.day rect { stroke: var(--ink); stroke-width: 0.5; }
.day h3 a { margin-left: 14px; font-weight: 400; }
.weeks { overflow-x: auto; }
.wish { position: relative; box-shadow: inset 0 0 0 2px var(--alarm); }
.wish sup { position: absolute; top: 0; right: 0; padding: 0 2px; font-size: 9px; line-height: 11px; color: #fff;
  background: var(--alarm); }
.changed { outline: 2px dashed #000; outline-offset: -2px; }
.changed.night { outline-color: #fff; }
.changed s { margin-right: 3px; font-size: 10px; font-weight: 400; }
.grid .heading th { height: 30px; vertical-align: bottom; font-weight: 700; border-width: 0 0 1px; border-color: var(--ink); }
.grid .cover td { height: 21px; font-size: 12px; }
.grid .crowded small { display: block; line-height: 1; }
.grid .skill th { padding-left: 10px; color: var(--faint); }
.short { color: var(--alarm); background-color: #fde3de; font-weight: 700; }
.over { color: #17458f; }
.notes { margin: 0; padding-left: 32px; font-size: 13px; }

figure { margin: 8px 0; }
figure.wide, .runs { max-width: 1060px; }
figcaption { font-weight: 600; }
figure > svg, .runs svg { display: block; width: 100%; }
.charts { display: grid; grid-template-columns: repeat(2, minmax(0, 520px)); gap: 0 20px; }
svg text { font-size: 11.5px; fill: var(--faint); }
.rule { stroke: var(--line); }
.bar { fill: #5b7fa8; }
${GANTT_STYLE}
@page { size: landscape; margin: 10mm; }
@media print {
  body { padding: 0; min-width: 0; max-width: none; font-size: 11px; }
  h2 { margin-top: 12px; }
  h3 { margin-top: 6px; }
  nav, details:not([open]) { display: none; }
  .block + .block { content-visibility: visible; break-before: page; }
  .grid, .key, .notes { font-size: 10px; }
  .grid td, .grid th, .grid .cover td, .grid .heading th { height: 17px; font-size: 10px; }
  .grid td.wish { padding-top: 2px; }
  .wish sup { font-size: 7px; line-height: 8px; }
  .notes { columns: 2; }
  .grid .names { width: 120px; }
  .grid thead, .plain thead th { position: static; }
  .cover, #progress, #stages { break-inside: avoid; }
}
`;

/** Hides the rows of those whose names lack what is typed in the box; and unfolds, for paper, what the grid refers to. */
export const SCRIPT = `
document.getElementById('find')?.addEventListener('input', ({ target }) => {
  const typed = target.value.trim().toLowerCase();
  for (const name of document.querySelectorAll('.people th[scope=row]'))
    name.parentElement.hidden = !name.textContent.toLowerCase().includes(typed);
});
addEventListener('beforeprint', () => {
  for (const list of document.querySelectorAll('#roster details, #changes details')) list.open = true;
});
${GANTT_SCRIPT}`;
