import { readFileSync } from 'node:fs';
import { z } from 'zod';
import type { Contents, RouteSpec } from './route';
import { json, NOTICE, PROBLEM } from './schemas';

type Json = Record<string, unknown>;

/** The OpenAPI 3.1 document of these routes. */
export function openApiOf(routes: readonly [name: string, spec: RouteSpec][]): Json {
  const schemas: Json = {};
  /** A schema that has an id becomes a component. */
  const schemaOf = (schema: z.ZodType): Json => {
    const text = JSON.stringify(z.toJSONSchema(z.object({ schema }))).replaceAll('"#/$defs/', '"#/components/schemas/');
    const { $defs, properties } = JSON.parse(text) as { $defs?: Json; properties: { schema: Json } };
    Object.assign(schemas, $defs);
    return properties.schema;
  };
  const contentOf = (contents: Contents): Json =>
    Object.fromEntries(Object.entries(contents).map(([type, one]) => [type, one ? { schema: schemaOf(one) } : {}]));
  const parametersOf = ({ path, query, headers = {} }: RouteSpec): Json[] => [
    ...[...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => ({
      name,
      in: 'path',
      required: true,
      schema: { type: 'string' },
    })),
    ...Object.entries<z.ZodType>(query?.shape ?? {}).map(([name, one]) => {
      const { description, ...schema } = schemaOf(one);
      return { name, in: 'query', description, required: !one.safeParse(undefined).success, schema };
    }),
    ...Object.entries(headers).map(([name, description]) => ({
      name,
      in: 'header',
      description,
      schema: { type: 'string' },
    })),
  ];
  const refusal = { description: 'A refusal.', content: contentOf({ 'application/problem+json': PROBLEM }) };
  const paths: Record<string, Json> = {};
  for (const [operationId, spec] of routes) {
    const responses = Object.entries(spec.responses).map(([code, [description, contents]]) => [
      code,
      { description, content: contents && contentOf(contents) },
    ]);
    (paths[spec.path] ??= {})[spec.method] = {
      operationId,
      summary: spec.summary,
      security: spec.isPublic ? [] : undefined,
      parameters: parametersOf(spec),
      requestBody: spec.body && { content: contentOf(spec.body) },
      responses: { ...Object.fromEntries(responses), default: refusal },
    };
  }
  const jobEnded = {
    summary: 'A job has ended. The request is signed as the Standard Webhooks specification says.',
    requestBody: { content: contentOf(json(NOTICE)) },
    responses: { '2XX': { description: 'The notice is taken. After any other answer it is sent again.' } },
  };
  const { version } = JSON.parse(readFileSync(require.resolve('nint/package.json'), 'utf8')) as { version: string };
  return {
    openapi: '3.1.0',
    info: { title: 'nint', version, description: 'Takes optimisation problems, and gives verified solutions.' },
    security: [{ token: [] }],
    paths,
    webhooks: { jobEnded: { post: jobEnded } },
    components: { schemas, securitySchemes: { token: { type: 'http', scheme: 'bearer' } } },
  };
}
