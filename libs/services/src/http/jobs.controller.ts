import { once } from 'node:events';
import { Controller, Inject } from '@nestjs/common';
import { isFinal, JOB_STATES, JobError, type JobRecord, lastSequence, viewOf } from '@nint/jobs';
import { InputError } from '@nint/model';
import { z } from 'zod';
import { IntakeStage } from '../stages/intake';
import type { JobReader } from '../stages/job-reader';
import type { Exchange } from './exchange';
import { LABEL_PARAMETER, labelsOf } from './options';
import { attachmentNamed, OUTPUT_TYPES, type OutputFormat } from './output-formats';
import { Route } from './route';
import { EVENT, JOB, JOB_PAGE, json, RESULT } from './schemas';

const MAX_WAIT_SECONDS = 3600;
/** Proxies commonly end a connection that is silent for a minute. */
const COMMENT_MILLISECONDS = 15_000;
/** A report is a user's text in a page. It gets an origin of its own, and its own policy allows only its own script. */
const REPORT_POLICY = 'sandbox allow-scripts allow-modals';

const LIST_QUERY = z
  .object({
    state: z.array(z.enum(JOB_STATES)).describe('Only jobs in one of these states.'),
    label: LABEL_PARAMETER,
    createdSince: z.iso.datetime({ offset: true }),
    pageSize: z.int().min(0).describe('By default 50. More than 200 counts as 200.'),
    pageToken: z.string().describe('The nextPageToken of the page before.'),
  })
  .partial();
const OUTPUT_QUERY = z
  .object({
    format: z.enum(Object.keys(OUTPUT_TYPES) as OutputFormat[]).describe('By default json.'),
    layout: z.enum(['grid', 'rows']).describe("A roster's CSV has a row for each person, or for each assignment."),
  })
  .partial();
const RESULT_QUERY = OUTPUT_QUERY.extend({
  wait: z.number().min(0).optional().describe('The seconds to wait for the job to end, up to an hour. By default 0.'),
});
const OUTPUTS = {
  ...Object.fromEntries(Object.values(OUTPUT_TYPES).map((type) => [type.split(';')[0], null])),
  ...json(RESULT),
};

@Controller()
export class JobsController {
  private readonly jobs: JobReader;

  constructor(@Inject(IntakeStage) private readonly intake: IntakeStage) {
    this.jobs = intake.jobs;
  }

  @Route({
    method: 'get',
    path: '/v1/jobs',
    summary: "Lists the tenant's jobs, newest first.",
    query: LIST_QUERY,
    responses: { 200: ['One page.', json(JOB_PAGE)] },
  })
  async listJobs(exchange: Exchange): Promise<void> {
    const { state, label, createdSince, pageSize = 0, pageToken = '' } = exchange.query(LIST_QUERY);
    const filter = {
      states: state,
      labels: labelsOf(label),
      createdSince: createdSince ? new Date(createdSince) : undefined,
    };
    exchange.sendJson(200, await this.jobs.list(exchange.caller, { filter, pageSize, pageToken }, exchange.signal));
  }

  @Route({
    method: 'get',
    path: '/v1/jobs/{id}',
    summary: 'Gives a job as it stands.',
    responses: { 200: ['The job.', json(JOB)] },
  })
  async getJob(exchange: Exchange): Promise<void> {
    exchange.sendJson(200, await this.jobs.view(await this.jobOf(exchange)));
  }

  @Route({
    method: 'get',
    path: '/v1/jobs/{id}/result',
    summary: 'Gives the result, once the job has ended.',
    query: RESULT_QUERY,
    responses: { 200: ['The result.', OUTPUTS], 202: ['The job has not ended.', json(JOB)] },
  })
  async getResult(exchange: Exchange): Promise<void> {
    const { wait = 0, ...output } = exchange.query(RESULT_QUERY);
    if (wait > 0) exchange.endAtStop();
    const job = await this.jobOf(exchange, Math.min(wait, MAX_WAIT_SECONDS));
    await (isFinal(job.state) ? this.sendOutput(exchange, job, output) : this.sendPending(exchange, job));
  }

  @Route({
    method: 'get',
    path: '/v1/jobs/{id}/solution',
    summary: 'Gives the result as it stands, with the best solution so far.',
    query: OUTPUT_QUERY,
    responses: { 200: ['The result so far.', OUTPUTS], 202: ['The job has no solution yet.', json(JOB)] },
  })
  async getSolution(exchange: Exchange): Promise<void> {
    const [output, job] = [exchange.query(OUTPUT_QUERY), await this.jobOf(exchange)];
    await (job.best || isFinal(job.state) ? this.sendOutput(exchange, job, output) : this.sendPending(exchange, job));
  }

  @Route({
    method: 'get',
    path: '/v1/jobs/{id}/input',
    summary: 'Gives the file that was submitted, or a zip archive of several.',
    responses: { 200: ['The input.', { 'application/octet-stream': null, 'application/zip': null }] },
  })
  async getInput(exchange: Exchange): Promise<void> {
    const { caller, id, signal } = exchange;
    const file = await this.jobs.renderers.run('renderInputFile', await this.jobs.input(caller, id), { signal });
    const type = file.isArchive ? 'application/zip' : 'application/octet-stream';
    exchange.send(200, type, file.content, { 'content-disposition': attachmentNamed(file.name) });
  }

  @Route({
    method: 'get',
    path: '/v1/jobs/{id}/events',
    summary: "Streams the job's events, past and future, until its final state.",
    headers: { 'Last-Event-ID': 'The id of the last event that the caller has.' },
    responses: {
      200: ['Server-sent events.', { 'text/event-stream': EVENT }],
      204: ['The job has ended, and the caller has all its events.'],
    },
  })
  async watchJob(exchange: Exchange): Promise<void> {
    const { caller, id, response, signal } = exchange;
    const [job, last] = [await this.jobOf(exchange), exchange.header('last-event-id')];
    const afterSequence = Number(last);
    if (!/^\d*$/.test(last) || afterSequence > lastSequence(job)) {
      throw new InputError(`Last-Event-ID must be the id of one of the job's ${lastSequence(job)} events`);
    }
    // Only this keeps a browser's EventSource from asking again for ever.
    if (isFinal(job.state) && afterSequence === lastSequence(job)) return void response.writeHead(204).end();
    exchange.endAtStop();
    response.writeHead(200, { 'content-type': 'text/event-stream', 'x-accel-buffering': 'no' }).flushHeaders();
    const commenting = setInterval(() => response.write(':\n\n'), COMMENT_MILLISECONDS);
    try {
      for await (const event of this.jobs.watch(caller, { id, afterSequence }, signal)) {
        const text = `id: ${event.sequence}\nevent: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`;
        if (!response.write(text)) await once(response, 'drain', { signal });
      }
      response.end();
    } finally {
      clearInterval(commenting);
    }
  }

  @Route({
    method: 'post',
    path: '/v1/jobs/{id}/cancel',
    summary: 'Ends a job at once, and keeps its best solution.',
    responses: { 200: ['The job, in a final state.', json(JOB)] },
  })
  async cancelJob(exchange: Exchange): Promise<void> {
    exchange.sendJson(200, viewOf(await this.intake.cancel(exchange.caller, exchange.id)));
  }

  @Route({
    method: 'delete',
    path: '/v1/jobs/{id}',
    summary: 'Removes a job that has ended, with its input and its result.',
    responses: { 204: ['The job is gone.'] },
  })
  async deleteJob({ caller, id, response }: Exchange): Promise<void> {
    await this.intake.delete(caller, id);
    response.writeHead(204).end();
  }

  private jobOf({ caller, id, signal }: Exchange, seconds?: number): Promise<JobRecord> {
    return this.jobs.record(caller, id, signal, seconds);
  }

  private async sendPending(exchange: Exchange, job: JobRecord): Promise<void> {
    exchange.sendJson(202, await this.jobs.view(job), { 'retry-after': '1' });
  }

  private async sendOutput(exchange: Exchange, job: JobRecord, query: z.infer<typeof OUTPUT_QUERY>): Promise<void> {
    const { format = 'json', layout } = query;
    const isShown = format === 'json' || format === 'html';
    if (!job.best && !isShown)
      throw new JobError('wrong_state', `the job ${job.id} has no solution to write as ${format}`);
    const order = { parts: await this.jobs.partsOf(job), format, layout };
    const content = await this.jobs.renderers.run('renderOutput', order, { signal: exchange.signal });
    exchange.send(200, OUTPUT_TYPES[format], content, {
      ...(format === 'html' && { 'content-security-policy': REPORT_POLICY }),
      ...(!isShown && { 'content-disposition': attachmentNamed(`${job.summary.name}.${format}`) }),
    });
  }
}
