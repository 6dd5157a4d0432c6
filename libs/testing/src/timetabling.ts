import { OBJECTIVE, type Problem, ProblemBuilder } from '@nint/model';
import { type Random, range } from '@nint/numerics';

const [DAYS, PERIODS_A_DAY, LECTURES] = [5, 5, 3];
/** A faculty's 50 courses fill six sevenths of its rooms' periods. */
const FACULTY = { courses: 50, rooms: 7, teachers: 15, curricula: 15 };
const [ROOMS_A_COURSE, COURSES_A_CURRICULUM] = [3, 5];
/** The cost of each day by which a course's lectures fall short of one a day. */
const BUNCHING_COST = 5;

/**
 * Curriculum-based course timetabling: a binary for each course, period and suitable room. No room, teacher or
 * curriculum has two lectures at once. Neighbouring faculties share rooms and courses, so the model is one whole.
 */
export function timetabling(random: Random, faculties: number): Problem {
  const builder = new ProblemBuilder();
  const addSum = (variables: number[], lower: number, upper: number): number => {
    const row = builder.addRow();
    for (const j of variables) builder.addLinear(row, j, 1);
    [builder.rowLower[row], builder.rowUpper[row]] = [lower, upper];
    return row;
  };
  const periods = range(0, DAYS * PERIODS_A_DAY);
  const [courseCount, roomCount] = [faculties * FACULTY.courses, faculties * FACULTY.rooms];
  const inRoom = range(0, roomCount).map(() => periods.map((): number[] => []));
  const lectures = range(0, courseCount).map((course) => {
    const firstRoom = Math.floor((course * roomCount) / courseCount);
    return periods.map((period) =>
      range(firstRoom, firstRoom + ROOMS_A_COURSE).map((room) => {
        const j = builder.addVariable(0, 1, true);
        builder.addLinear(OBJECTIVE, j, random.below(4));
        inRoom[room % roomCount][period].push(j);
        return j;
      }),
    );
  });
  const keepApart = (courses: number[]): void => {
    const distinct = [...new Set(courses.map((course) => course % courseCount))];
    for (const period of periods) {
      const atOnce = distinct.flatMap((course) => lectures[course][period]);
      addSum(atOnce, -Infinity, 1);
    }
  };

  for (const variables of inRoom.flat()) addSum(variables, -Infinity, 1);
  for (const byPeriod of lectures) {
    addSum(byPeriod.flat(), LECTURES, LECTURES);
    const taughtDays = range(0, DAYS).map((day) => {
      const isTaught = builder.addVariable(0, 1, true);
      const ofDay = byPeriod.slice(day * PERIODS_A_DAY, (day + 1) * PERIODS_A_DAY).flat();
      builder.addLinear(addSum(ofDay, 0, Infinity), isTaught, -1);
      return isTaught;
    });
    const missingDays = builder.addVariable(0, LECTURES, true);
    builder.addLinear(OBJECTIVE, missingDays, BUNCHING_COST);
    addSum([...taughtDays, missingDays], LECTURES, Infinity);
  }
  for (let first = 0; first < courseCount; first += FACULTY.courses) {
    const own = range(first, first + FACULTY.courses);
    for (let k = 0; k < FACULTY.teachers; k++) keepApart(own.filter((course) => course % FACULTY.teachers === k));
    for (let k = 0; k < FACULTY.curricula; k++)
      keepApart(range(0, COURSES_A_CURRICULUM).map(() => first + random.below(FACULTY.courses + COURSES_A_CURRICULUM)));
  }
  return builder.build();
}
