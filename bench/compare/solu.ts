// MIPLIB's .solu files of reference values: one line for each instance, such as `=opt= air05 26374`.
import { InputError } from '@nint/model';

/** `=opt=` and `=best=` give a solution's value. The other tags give a bound or a status, and no value to compare with. */
const VALUE_TAGS = ['=opt=', '=best='];
const OTHER_TAGS = ['=inf=', '=unbd=', '=unkn=', '=feas=', '=bestdual='];

/** The best known objective of each instance, in its model's own sense. */
export function parseSolu(text: string, file: string): Map<string, number> {
  const values = new Map<string, number>();
  text.split(/\r\n?|\n/).forEach((line, k) => {
    const [tag, name, value] = line.trim().split(/\s+/);
    if (tag === '' || tag.startsWith('#') || OTHER_TAGS.includes(tag)) return;
    if (!VALUE_TAGS.includes(tag))
      throw new InputError(
        `${file}:${k + 1}: ${JSON.stringify(tag.slice(0, 40))} is not a tag such as =opt= or =best=`,
      );
    if (!Number.isFinite(Number(value)))
      throw new InputError(`${file}:${k + 1}: ${tag} needs a name and then a number`);
    values.set(name, Number(value));
  });
  if (values.size === 0) throw new InputError(`${file}: no line begins with =opt= or =best=`);
  return values;
}
