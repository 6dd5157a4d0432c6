import type * as Zod from 'zod';
import { quote, unsupported } from '../read-error';
import { checkFormatVersion, isRecord, JsonFault, type JsonPath, unexpected } from './json-fault';
import type { JsonBound, JsonModel } from './json-model';
import { suggestion } from './suggest';

const SPELT_INFINITIES: readonly unknown[] = ['inf', '+inf', '-inf', 'Infinity', '-Infinity'];
const UNSUPPORTED_KEYS = new Map([['objectives', 'multiple objectives']]);
const TYPE_NAMES: Partial<Record<string, string>> = { array: 'a list', object: 'an object', number: 'a finite number' };

let schema: Zod.ZodType<JsonModel> | undefined;

function isBound(value: unknown): boolean {
  return typeof value === 'number' ? !Number.isNaN(value) : value === null || SPELT_INFINITIES.includes(value);
}

function buildSchema(): Zod.ZodType<JsonModel> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- loading zod takes longer than a small solve
  const { z } = require('zod') as typeof Zod;
  /** An unknown key's message is the list of the known ones. */
  const object = <Shape extends Zod.ZodRawShape>(shape: Shape): Zod.ZodObject<Shape, Zod.core.$strict> =>
    z.strictObject(shape, { error: () => Object.keys(shape).join(', ') });
  const name = z.string().min(1, 'a name');
  const bound = z.custom<JsonBound>(isBound, 'a number or null').optional();
  const triple = 'two names and a coefficient';
  const terms = {
    expression: z.string().optional(),
    // A zod record would drop a variable called `__proto__`; the coefficients are checked as they are added.
    linear: z.custom<Record<string, number>>(isRecord, 'an object of names and coefficients').optional(),
    quadratic: z.array(z.tuple([z.string(), z.string(), z.number()], triple)).optional(),
    constant: z.number().optional(),
  };
  const type = z.enum(['continuous', 'integer', 'binary', 'semi-continuous', 'semi-integer']).optional();
  const indicator = object({ variable: name, value: z.literal([0, 1]).optional() }).optional();
  const members = { variables: z.array(name), weights: z.array(z.number()).optional() };
  return object({
    formatVersion: z.number().optional(),
    name: z.string().optional(),
    variables: z.array(object({ name, type, lower: bound, upper: bound })),
    objective: object({ sense: z.enum(['min', 'max']).optional(), ...terms }).optional(),
    constraints: z.array(object({ name: name.optional(), ...terms, lower: bound, upper: bound, indicator })).optional(),
    sos: z.array(object({ name: name.optional(), type: z.literal([1, 2]), ...members })).optional(),
  });
}

function faultOf(issue: Zod.core.$ZodIssue): JsonFault {
  const path = issue.path as JsonPath;
  switch (issue.code) {
    case 'unrecognized_keys': {
      const [key] = issue.keys;
      const feature = UNSUPPORTED_KEYS.get(key);
      const hint = suggestion(key, issue.message.split(', ')) || `; the keys here are ${issue.message}`;
      return new JsonFault(
        [...path, key],
        key,
        feature ? unsupported(feature, key) : `unknown key ${quote(key)}${hint}`,
      );
    }
    case 'invalid_value': {
      const word = String(issue.input);
      const choices = issue.values.map(String);
      if (typeof issue.values[0] === 'number') return unexpected(path, choices.join(' or '), issue.input);
      return unexpected(path, choices.map(quote).join(' or '), issue.input, suggestion(word, choices));
    }
    case 'invalid_type': {
      const expected = issue.expected === 'tuple' ? issue.message : TYPE_NAMES[issue.expected];
      return unexpected(path, expected ?? `a ${issue.expected}`, issue.input);
    }
    default:
      return unexpected(path, issue.message, issue.input);
  }
}

/** Checks the shape of a JSON model. */
export function validated(definition: unknown): JsonModel {
  checkFormatVersion(definition);
  schema ??= buildSchema();
  const result = schema.safeParse(definition, { reportInput: true });
  if (result.success) return result.data;
  // A misspelt key also leaves one missing, and is the more helpful of the two to hear of.
  const { issues } = result.error;
  throw faultOf(issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0]);
}
