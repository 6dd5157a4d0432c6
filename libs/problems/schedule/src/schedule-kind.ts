import { InputError } from '@nint/model';
import { flatCheck, type ProblemKind, type Reading, type ScheduleCheck } from '@nint/problems/common';
import type { ScheduleProblem } from './schedule-problem';
import { planSchedule, type SchedulePlan, searchSchedule } from './solver';
import { readScheduleFile } from './sources';

export type ScheduleKind<P> = ProblemKind<Reading<P>, SchedulePlan, ScheduleCheck>;

export function scheduleKind<P>(definition: ScheduleProblem<P>): ScheduleKind<P> {
  const { lanes, read, fromJson, portable, isInputFile, sizeOf, store, restore, replan } = definition;
  const { costOf, readSchedule } = definition;
  return {
    ...{ lanes, read, fromJson, portable, isInputFile, sizeOf, store, restore, replan },
    plan: async ({ problem }, settings) => planSchedule(definition, problem, settings),
    search: (task, tell) => searchSchedule(definition, task, tell),
    searchPointOf: ({ compiled }, x) => (compiled ? null : x),
    rounded(problem, x) {
      const { variables, integers } = sizeOf(problem);
      return integers === variables ? x.map((value) => Math.round(value) + 0) : x;
    },
    verify(problem, x) {
      const cost = costOf(problem, x);
      return Number.isFinite(cost) ? cost : null;
    },
    explain({ problem }, x) {
      const { explanation, warnings } = definition.explain(problem, x);
      return { values: {}, ...explanation, ...(warnings && { warnings }) };
    },
    startOf({ problem }, { start, startSchedule, point }) {
      if (startSchedule) return { x: readSchedule(problem, { schedule: startSchedule }, 'relaxed').x, warnings: [] };
      if (start ?? point) throw new InputError('this kind of problem takes a schedule, not values');
      return null;
    },
    async readStart(path, reading) {
      const { check, warnings } = readSchedule((await reading()).problem, await readScheduleFile(path), 'relaxed');
      return { startSchedule: check().explanation.schedule, warnings };
    },
    async check({ problem }, path) {
      const { check, warnings } = readSchedule(problem, await readScheduleFile(path), 'whole');
      const verdict = flatCheck(check());
      return { verdict, warnings: [...warnings, ...(verdict.warnings ?? [])] };
    },
    checkSchedule: (problem, schedule) => flatCheck(readSchedule(problem, { schedule }, 'whole').check()),
    compile: ({ problem, warnings }) => ({ ...definition.compile(problem).model, warnings }),
  };
}
