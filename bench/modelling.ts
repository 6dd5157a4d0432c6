// The cost of building a model through the modelling API, and of solving a small one again.
// Usage: npm run bench -- modelling [NONZEROS]
import { createModel, sum } from '../libs/nint/src';

const RESOLVES = 21;

/** A transport problem, in which each variable has two nonzeros. */
function build(nonzeros: number): void {
  const began = performance.now();
  const places = Array.from({ length: Math.round(Math.sqrt(nonzeros / 2)) }, (_, k) => k);
  const model = createModel();
  const ship = model.variables('ship', [places, places]);
  model.constraints('supply', [places], (from) => sum(places, (to) => ship.get(from, to).times(1 + (to % 3))).le(100));
  model.constraints('demand', [places], (to) => sum(places, (from) => ship.get(from, to)).ge(10));
  model.minimize(sum(ship, (amount, k) => amount.times(1 + (k % 97))));
  const { problem } = model.toModel();
  const [seconds, mebibytes] = [(performance.now() - began) / 1000, process.resourceUsage().maxRSS / 1024];
  console.log(
    `${problem.rows.value.length} nonzeros: ${seconds.toFixed(2)} s, ${mebibytes.toFixed(0)} MiB at the peak`,
  );
}

async function resolve(): Promise<void> {
  const model = createModel();
  const take = model.variables('take', [Array(10).keys()], { type: 'binary' });
  const weight = model.add(sum(take, (item, k) => item.times(7 + ((k * 11) % 13))).le(50));
  model.add(sum(take, (item, k) => item.times(3 + ((k * 5) % 17))).le(48));
  model.maximize(sum(take, (item, k) => item.times(10 + ((k * 7) % 19))));
  const times: number[] = [];
  for (let k = 0; k <= RESOLVES; k++) {
    weight.setBounds(-Infinity, 50 + k);
    const began = performance.now();
    const { status } = await model.solve();
    if (status !== 'optimal') throw new Error(`a solve ended as ${status}`);
    times.push(performance.now() - began);
  }
  const [first, second] = times;
  const median = times.slice(1).sort((a, b) => a - b)[RESOLVES >> 1];
  console.log(
    `Ten binaries: first solve ${first.toFixed(0)} ms, second ${second.toFixed(1)} ms, median of the later ones ${median.toFixed(1)} ms`,
  );
}

void resolve().then(() => build(Number(process.argv[2] ?? 1e6)));
