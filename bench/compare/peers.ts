import { loadHighs, runMip } from '@nint/lp';
import { type Problem, variablesWhere } from '@nint/model';
import { Clock } from '@nint/numerics';
import { glpkInterval, loadGlpk } from '../../libs/lp/src/glpk-lp';

/** Solves a linear problem alone, with its default settings, and reports each solution that it finds. */
type Peer = (problem: Problem, seconds: number, report: (x: Float64Array) => void) => Promise<void>;

export const PEERS = {
  async HiGHS(problem, seconds, onSolution) {
    const options = { time_limit: seconds };
    runMip(await loadHighs(), problem, new Clock(), { options, onSolution, nextStart: () => null, goOn: () => true });
  },

  /** It has no callback, so its only solution comes at the end. */
  async 'glpk.js'(problem, seconds, report) {
    const glpk = await loadGlpk();
    const { rows, cost, lower, upper, rowLower, rowUpper } = problem;
    const terms = (i: number): { name: string; coef: number }[] =>
      Array.from(rows.index.subarray(rows.start[i], rows.start[i + 1]), (j, k) => ({
        name: String(j),
        coef: rows.value[rows.start[i] + k],
      }));
    const lp = {
      name: 'model',
      objective: {
        direction: glpk.GLP_MIN,
        name: 'cost',
        vars: Array.from(cost, (coef, j) => ({ name: String(j), coef })),
      },
      subjectTo: Array.from(rowLower, (side, i) => ({
        name: String(i),
        vars: terms(i),
        bnds: glpkInterval(glpk, side, rowUpper[i]),
      })),
      bounds: Array.from(lower, (bound, j) => ({ name: String(j), ...glpkInterval(glpk, bound, upper[j]) })),
      generals: Array.from(
        variablesWhere(problem, (j) => problem.integer[j] === 1),
        String,
      ),
    };
    const { status, vars } = glpk.solve(lp, { msglev: glpk.GLP_MSG_OFF, tmlim: seconds }).result;
    if (status === glpk.GLP_OPT || status === glpk.GLP_FEAS) report(cost.map((_, j) => vars[j]));
  },
} satisfies Record<string, Peer>;

export type PeerName = keyof typeof PEERS;
