import { InputError } from '@nint/model';
import { z } from 'zod';

export function checked<Schema extends z.ZodType>(schema: Schema, value: unknown): z.infer<Schema> {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  const [{ path, message }] = error.issues;
  throw new InputError(`${z.core.toDotPath(path) || 'the request'}: ${message.slice(0, 300)}`);
}

/** A text that is not of the parameter's type stays as it is, for the schema to refuse. */
function valueOf(name: string, schema: z.core.$ZodType, texts: string[]): unknown {
  const type = schema instanceof z.ZodOptional ? schema.unwrap() : schema;
  // Free text may hold a comma.
  if (type instanceof z.ZodArray) return name === 'label' ? texts : texts.flatMap((text) => text.split(','));
  const [text] = texts;
  if (texts.length > 1) throw new InputError(`the parameter ${name} is given more than once`);
  if (type instanceof z.ZodNumber) return /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : text;
  if (type instanceof z.ZodBoolean) return text === '' || text === 'true' || (text !== 'false' && text);
  return text;
}

/** A misspelt parameter is refused: passed over, it would silently give another answer. */
export function parsedQuery<Schema extends z.ZodObject>(schema: Schema, query: URLSearchParams): z.infer<Schema> {
  const entries = [...new Set(query.keys())].map((name) => {
    if (Object.hasOwn(schema.shape, name)) return [name, valueOf(name, schema.shape[name], query.getAll(name))];
    const known = Object.keys(schema.shape).join(', ');
    throw new InputError(`unknown parameter ${JSON.stringify(name.slice(0, 64))}; the parameters are ${known}`);
  });
  return checked(schema, Object.fromEntries(entries));
}
