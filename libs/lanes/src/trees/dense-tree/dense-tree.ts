import { DualSimplex, type ScaledProgram, scaledProgram, Tableau, type TableauMemory } from '@nint/lp';
import { integerVariables, type Problem } from '@nint/model';
import type { Clock, Random } from '@nint/numerics';
import { Branching } from './branching';
import { type Node, openNodes } from './open-nodes';

/** The tree pauses after about a millisecond. */
const TURN_OPERATIONS = 5e5;
/** Counted operations of a node, beside its pivots. */
const NODE_COST = 200;
/** A dive backs up through this many of its last siblings, which are few pivots away, before it jumps elsewhere. */
const NEAR_NODES = 3;

export const tableauSize = ({ rowCount, variableCount }: Problem): number => rowCount * variableCount;

export interface TreeTask {
  /** A linear problem that has integers. */
  readonly problem: Problem;
  readonly clock: Clock;
  readonly random: Random;
  readonly memory: TableauMemory;
  /** Only solutions below this objective are wanted. */
  cutoff(): number;
  onSolution(x: Float64Array): void;
}

/**
 * Branch-and-bound on a dense tableau, with no cuts. On a small problem it visits nodes many times as fast as HiGHS.
 * It keeps no safe bounds, so it finds solutions and proves nothing.
 */
export class DenseTree {
  readonly open = openNodes();
  private readonly near: Node[];
  private readonly program: ScaledProgram;
  private readonly tableau: Tableau;
  private readonly simplex: DualSimplex;
  private readonly branching: Branching;
  private readonly integers: Int32Array;
  /** Room to work out a node's box. */
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private entered: Node | null = null;

  constructor(private readonly task: TreeTask) {
    this.program = scaledProgram(task.problem, task.random);
    this.tableau = new Tableau(this.program, task.memory);
    this.simplex = new DualSimplex(this.tableau);
    this.branching = new Branching(this.tableau, this.simplex, task.problem.integer);
    this.integers = integerVariables(task.problem);
    this.lower = this.program.lower.slice();
    this.upper = this.program.upper.slice();
    const [variable] = this.integers;
    const box = { variable, lower: this.lower[variable], upper: this.upper[variable] };
    this.near = [{ parent: null, ...box, parentObjective: 0, step: 0, bound: -Infinity, estimate: 0 }];
  }

  /** Searches for a short while. Says whether any of the tree is left. */
  advance(): boolean {
    const { tableau, near, open, task } = this;
    let cutoff = this.scaledCutoff();
    while (tableau.operations < TURN_OPERATIONS && near.length + open.size > 0) {
      const node = near.pop() ?? (open.pop() as Node);
      if (node.bound >= cutoff) continue;
      this.enter(node);
      const isOpen = this.simplex.solve(cutoff);
      this.branching.learn(node, isOpen ? tableau.objective : cutoff);
      if (!isOpen) continue;
      this.fixByReducedCosts(cutoff);
      const halves = this.branching.split(node);
      if (halves.length === 0) {
        task.onSolution(this.program.unit.map((unit, j) => unit * tableau.value[j]));
        cutoff = this.scaledCutoff();
      }
      for (const far of near.splice(0, near.length - NEAR_NODES)) open.push(far);
      near.push(...halves);
    }
    task.clock.spend(tableau.operations);
    tableau.operations = 0;
    return near.length + open.size > 0;
  }

  private scaledCutoff(): number {
    return (this.task.cutoff() - this.task.problem.offset) / this.program.costUnit;
  }

  private enter(node: Node): void {
    const { tableau, lower, upper, integers, program } = this;
    const isChild = node.parent === this.entered;
    this.entered = node;
    tableau.operations += NODE_COST;
    if (isChild) return tableau.setBounds(node.variable, node.lower, node.upper);
    lower.set(program.lower);
    upper.set(program.upper);
    for (let step: Node | null = node; step; step = step.parent) {
      lower[step.variable] = Math.max(lower[step.variable], step.lower);
      upper[step.variable] = Math.min(upper[step.variable], step.upper);
      tableau.operations += 4;
    }
    for (let k = 0; k < integers.length; k++) tableau.setBounds(integers[k], lower[integers[k]], upper[integers[k]]);
    tableau.operations += 4 * integers.length;
  }

  /** Holds for the rest of the dive. */
  private fixByReducedCosts(cutoff: number): void {
    const { nonbasic, reducedCosts, value, lower, upper, width, objective, variableCount } = this.tableau;
    for (let k = 0; k < width; k++) {
      const j = nonbasic[k];
      if (j < variableCount && this.task.problem.integer[j] && objective + Math.abs(reducedCosts[k]) >= cutoff)
        lower[j] = upper[j] = value[j];
    }
  }
}
