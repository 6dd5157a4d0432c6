import { Controller, Inject } from '@nestjs/common';
import { optionNamesIn } from '@nint/api';
import { type JobRecord, viewOf } from '@nint/jobs';
import { InputError, LimitError } from '@nint/model';
import { z } from 'zod';
import { IntakeStage } from '../stages/intake';
import type { Upload } from '../thread/upload';
import { filesOfExample, listExamples } from './examples';
import type { Exchange } from './exchange';
import { OPTIONS, TERMS, TERMS_QUERY, termsOf, termsToWire } from './options';
import { HttpError } from './problem';
import { Route } from './route';
import { JOB, json } from './schemas';
import { formOf } from './upload';

const SUBMISSION_QUERY = TERMS_QUERY.extend({
  name: z
    .string()
    .optional()
    .describe("The file's name, whose ending tells its format. For several files, the problem's."),
  example: z.string().optional().describe('Solves this example, and takes no body.'),
});
const RESUBMISSION_QUERY = TERMS_QUERY.extend({
  fromScratch: z.boolean().optional().describe("Leaves the earlier job's solution unused."),
});
const JSON_PROBLEM = z.union([
  TERMS.extend({ problem: z.looseObject({}) }),
  z.looseObject({}).describe('A JSON problem alone.'),
]);
const FORM = z.object({
  file: z.array(z.string().meta({ contentMediaType: 'application/octet-stream' })),
  options: OPTIONS.optional(),
});

/** What the routes that make a job have in common. */
export const CREATION = {
  method: 'post',
  headers: { 'Idempotency-Key': 'The same key with the same request gives the same job.' },
  responses: { 201: ['The job is stored.', json(JOB)] },
} as const;

export function sendCreated(exchange: Exchange, job: JobRecord): void {
  exchange.sendJson(201, viewOf(job), { location: `/v1/jobs/${job.id}` });
}

async function bodyOf(exchange: Exchange, name?: string): Promise<Pick<Upload, 'files' | 'options' | 'mayBeEnvelope'>> {
  const type = exchange.header('content-type');
  if (/^multipart\/form-data/i.test(type)) return { ...(await formOf(exchange)), mayBeEnvelope: false };
  const [isJson, pieces] = [/^application\/json/i.test(type), await exchange.pieces()];
  if (pieces.length === 0) throw new InputError("the request has no body; send the problem's file as its body");
  const files = [{ name: name || (isJson ? 'problem.json' : 'model'), pieces }];
  return { files, mayBeEnvelope: isJson && name === undefined };
}

@Controller()
export class SubmissionsController {
  constructor(@Inject(IntakeStage) private readonly intake: IntakeStage) {}

  @Route({
    ...CREATION,
    path: '/v1/jobs',
    summary: "Submits a problem: a file's bytes, JSON, or a form with several files.",
    query: SUBMISSION_QUERY,
    body: { 'application/octet-stream': null, 'application/json': JSON_PROBLEM, 'multipart/form-data': FORM },
  })
  async submitJob(exchange: Exchange): Promise<void> {
    const [{ intake }, { caller, signal }] = [this, exchange];
    const { example, name = example, ...query } = exchange.query(SUBMISSION_QUERY);
    intake.checkAdmissible(caller, Number(exchange.header('content-length')));
    const body =
      example === undefined
        ? await bodyOf(exchange, name)
        : { files: await filesOfExample(example), mayBeEnvelope: false };
    const upload = { ...body, name, query, idempotencyKey: exchange.header('idempotency-key') };
    try {
      sendCreated(
        exchange,
        await intake.accept(caller, (grant) => intake.readers.run('readUpload', { upload, grant }, { signal })),
      );
    } catch (error) {
      if (!(error instanceof InputError) || error instanceof LimitError || signal.aborted) throw error;
      const { message } = error;
      throw new HttpError(
        400,
        message,
        await intake.readers.run('locateFaults', { message, files: body.files }, { signal }),
      );
    }
  }

  @Route({
    ...CREATION,
    path: '/v1/jobs/{id}/resubmit',
    summary: "Makes a new job of this one's problem, with other options or more time, starting from its best solution.",
    query: RESUBMISSION_QUERY,
    body: json(TERMS),
  })
  async resubmitJob(exchange: Exchange): Promise<void> {
    const { id, caller, signal } = exchange;
    const { fromScratch = false, ...query } = exchange.query(RESUBMISSION_QUERY);
    const terms = termsOf(query, await exchange.json(TERMS));
    const changes = { id, fromScratch, resetOptions: optionNamesIn(terms.options ?? {}) };
    const request = { ...termsToWire(terms, exchange.header('idempotency-key')), ...changes };
    sendCreated(exchange, await this.intake.resubmit(caller, request, signal));
  }

  @Route({
    method: 'get',
    path: '/v1/examples',
    summary: 'Lists the examples that come with nint.',
    responses: { 200: ['Their names.', json(z.object({ examples: z.array(z.string()) }))] },
  })
  async listExamples(exchange: Exchange): Promise<void> {
    exchange.sendJson(200, { examples: [...(await listExamples()).keys()] });
  }
}
