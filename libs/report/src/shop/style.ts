/** The critical path, changes, setups and dates each have an outline, a hatching or a shape, so none rests on colour. */
export const GANTT_STYLE = `
.defs { position: absolute; width: 0; height: 0; }
.gantt { max-height: 78vh; overflow: auto; border: 1px solid var(--line); }
.sheet { position: relative; width: calc(170px + (100% - 170px) * var(--zoom, 1)); }
.gantt table { position: relative; width: 100%; table-layout: fixed; font-size: 12px; }
.gantt th { position: sticky; left: 0; z-index: 1; width: 170px; padding: 0 6px; background: #fff; font-weight: 400; text-align: left;
  overflow: hidden; white-space: nowrap; text-overflow: ellipsis; border-right: 1px solid var(--ink); }
.gantt td { padding: 0; }
.gantt tbody th, .gantt tbody td { border-bottom: 1px solid #e6e9ee; }
.gantt thead { position: sticky; top: 0; z-index: 2; background: #fff; }
.gantt thead td { border-bottom: 1px solid var(--ink); }
.gantt td > svg { display: block; width: 100%; }
.guides { position: absolute; left: 170px; width: calc(100% - 170px); height: 100%; }
.guides line, .gantt thead line { stroke: var(--line); }
.guides .now, .key .now { stroke: var(--ink); stroke-width: 2; stroke-dasharray: 6 3; }
svg .major { fill: var(--ink); font-weight: 600; }
.at4, .at16, .at64, .from4, .from16, .from64 { display: none; }
.task rect, .task circle { stroke: #39424f; stroke-width: .6; }
.task line { stroke: #39424f; stroke-width: 1.5; }
.task text { fill: #111; font-size: 11px; text-anchor: middle; pointer-events: none; }
.c0 { fill: #bfdcf7; } .c1 { fill: #ffe69a; } .c2 { fill: #c2e6bc; } .c3 { fill: #f6c6db; }
.c4 { fill: #d8ccf4; } .c5 { fill: #fbcfa9; } .c6 { fill: #b3e5e0; } .c7 { fill: #e2dcc0; }
.fixed { fill: #b4bac4; } .fixed text { font-style: italic; }
.critical rect, .critical circle { stroke: #000; stroke-width: 2.2; } .critical text { font-weight: 700; }
circle.moved { fill: #000; stroke: #fff; stroke-width: 1; }
.dense:not(.zoomed) .task rect { stroke-width: .15; } .dense:not(.zoomed) .critical rect { fill: #222; }
.dense:not(.zoomed) .critical text { fill: #fff; }
.dim { opacity: .15; }
.setup { fill: url(#hatch); stroke: #39424f; stroke-width: .4; }
.closed { fill: #8a93a1; opacity: .22; }
.closure rect { fill: url(#cross); } .closure text { fill: var(--ink); font-size: 10px; paint-order: stroke; stroke: #fff; stroke-width: 3; }
.mark { overflow: visible; fill: #fff; stroke: #000; stroke-width: 1.3; } .due, .deadline { fill: #000; }
.overdue { fill: var(--alarm); } .late { color: var(--alarm); }
.load { fill: #5b7fa8; } .limit { stroke: var(--ink); stroke-dasharray: 2 3; }
.tools label { cursor: pointer; } nav.tools input[type=radio] { width: auto; margin: 0 3px 0 0; }
nav.tools #job { width: 130px; }
#resources, #jobs, #late, #load, #changes, #tasks { scroll-margin-top: 46px; }
@media screen {
  .zoom4 { --zoom: 4; } .zoom16 { --zoom: 16; } .zoom64 { --zoom: 64; }
  .zoomed .at1 { display: none; }
  .zoom4 .at4, .zoom16 .at16, .zoom64 .at64, .zoomed .from4, .zoom16 .from16, .zoom64 .from16, .zoom64 .from64 { display: inline; }
}
@media print { .gantt { max-height: none; overflow: visible; border: 0; } .gantt thead, .gantt th { position: static; } #jobs { break-before: page; } }
`;

/** A zoom keeps the moment at the left edge in place. A click on a bar, or a job's id in the box, dims the other jobs. */
export const GANTT_SCRIPT = `
const plan = document.getElementById('plan');
const jobBox = document.getElementById('job');
const showJob = () => {
  const typed = jobBox.value.trim().toLowerCase();
  const bars = [...plan.querySelectorAll('[data-job]')].map((bar) => [bar, bar.dataset.job.toLowerCase()]);
  const isExact = bars.some(([, job]) => job === typed);
  for (const [bar, job] of bars) bar.classList.toggle('dim', isExact ? job !== typed : !job.includes(typed));
};
jobBox?.addEventListener('input', showJob);
plan?.addEventListener('click', ({ target }) => {
  if (!target.closest('.gantt td')) return;
  const job = target.closest('[data-job]')?.dataset.job ?? '';
  jobBox.value = job === jobBox.value ? '' : job;
  showJob();
});
plan?.addEventListener('change', ({ target }) => {
  if (target.name !== 'zoom') return;
  const charts = [...plan.querySelectorAll('.gantt')].map((chart) => [chart, chart.scrollLeft / chart.scrollWidth]);
  plan.className = plan.className.replace(/ ?zoom\\w+/g, '') + (target.value > 1 ? ' zoomed zoom' + target.value : '');
  for (const [chart, part] of charts) chart.scrollLeft = part * chart.scrollWidth;
});
`;
