import { Controller, Inject } from '@nestjs/common';
import type { Schedule } from '@nint/problems/kinds';
import { z } from 'zod';
import { IntakeStage } from '../stages/intake';
import type { Exchange } from './exchange';
import { TERMS_QUERY, termsOf, termsToWire } from './options';
import { Route } from './route';
import { json } from './schemas';
import { CREATION, sendCreated } from './submissions.controller';

const day = z.union([z.iso.date(), z.int()]).describe('A date, or a day number from 0.');
/** The kind's own reader checks it, and has better words for its faults. */
const schedule = z.looseObject({}).describe('As in a result.');
const REMARKS = z.array(z.looseObject({ rule: z.string(), message: z.string() }));
const CANDIDATES = z.array(
  z.looseObject({ employee: z.string(), name: z.string(), cost: z.number(), reasons: REMARKS }),
);

const QUESTION = z.strictObject({
  day,
  shift: z.string().optional().describe('By default the one that the employee has on that day.'),
  employee: z.string().optional().describe('The one who gives the shift up, if anyone does.'),
  skill: z.string().optional(),
  site: z.string().optional(),
  schedule: schedule.optional().describe("By default the job's best solution so far."),
});
const SUGGESTIONS = z.looseObject({ summary: z.string(), candidates: CANDIDATES, blocked: CANDIDATES });
const TO_CHECK = z.looseObject({ schedule });
const VERDICT = z.looseObject({ feasible: z.boolean(), objective: z.number(), violations: REMARKS });
const AMENDMENTS = z
  .strictObject({
    leave: z.array(
      z.strictObject({
        employee: z.string(),
        from: day,
        to: day.optional(),
        reason: z.string().optional().describe('By default "sick".'),
      }),
    ),
    pinned: z.array(
      z.strictObject({ employee: z.string(), day, shift: z.string().optional().describe('None for a day off.') }),
    ),
    frozenBefore: day.describe('Nothing moves before this day.'),
    changeWeight: z.number().describe('The cost of each changed assignment.'),
    published: schedule.describe("By default the job's best solution so far."),
  })
  .partial();

@Controller()
export class SchedulesController {
  constructor(@Inject(IntakeStage) private readonly intake: IntakeStage) {}

  @Route({
    method: 'post',
    path: '/v1/jobs/{id}/suggest',
    summary: "Says who can take a shift in the job's roster, and what is in the others' way.",
    body: json(QUESTION),
    responses: { 200: ['The candidates, the cheapest first.', json(SUGGESTIONS)] },
  })
  async suggestCover(exchange: Exchange): Promise<void> {
    const { caller, id, signal } = exchange;
    exchange.sendJson(200, await this.intake.jobs.suggest(caller, id, await exchange.json(QUESTION), signal));
  }

  @Route({
    method: 'post',
    path: '/v1/jobs/{id}/check',
    summary: "Judges any schedule by the rules of the job's problem.",
    body: json(TO_CHECK),
    responses: { 200: ['What `nint check --json` prints.', json(VERDICT)] },
  })
  async checkSchedule(exchange: Exchange): Promise<void> {
    const { caller, id, signal } = exchange;
    const given: Schedule = (await exchange.json(TO_CHECK)).schedule;
    exchange.sendJson(200, await this.intake.jobs.check(caller, id, given, signal));
  }

  @Route({
    ...CREATION,
    path: '/v1/jobs/{id}/replan',
    summary: "Makes a new job that mends this one's roster with few changes.",
    query: TERMS_QUERY,
    body: json(AMENDMENTS),
  })
  async replanRoster(exchange: Exchange): Promise<void> {
    const [{ intake }, { caller, id, signal }] = [this, exchange];
    const terms = termsToWire(termsOf(exchange.query(TERMS_QUERY)), exchange.header('idempotency-key'));
    const { published, ...amendments } = await exchange.json(AMENDMENTS);
    intake.checkAdmissible(caller, 0);
    const job = await intake.jobs.scheduleOf(caller, id, published);
    const order = { ...job, input: job.earlier.input ?? (await intake.jobs.input(caller, id)), amendments, terms };
    sendCreated(
      exchange,
      await intake.accept(caller, (grant) => intake.readers.run('readReplan', { ...order, grant }, { signal })),
    );
  }
}
