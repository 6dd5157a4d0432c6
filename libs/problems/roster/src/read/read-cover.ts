import { quote } from '@nint/formats';
import type { Row } from '@nint/tables';
import type { Cover, Post } from '../rules/cover';
import type { Names } from './reading';
import { type ColumnOf, DEFAULTS } from './tables';

type CoverRow = Row<ColumnOf<'cover'>>;
type CoverLimit = Pick<Cover, 'side' | 'limit' | 'weight' | 'isWanted'>;

function limitsOf(row: CoverRow): CoverLimit[] {
  const [least, wanted, most] = [row.number('least'), row.number('wanted'), row.number('most')];
  const weight = row.number('limitWeight');
  const under = row.number('underWeight') ?? DEFAULTS.underWeight;
  // Someone counts under each of their skills, so more of a skill than is wanted does no harm.
  const over = row.number('overWeight') ?? (row.has('skill') ? 0 : DEFAULTS.overWeight);
  if (!row.has('least') && !row.has('wanted') && !row.has('most'))
    row.refuse('wanted', 'missing; give least, wanted or most');
  if (least !== null && (wanted ?? most ?? least) < least)
    row.refuse('least', `the least, ${least}, is above ${wanted === null ? 'the most' : 'the wanted number'}`);
  if (wanted !== null && most !== null && most < wanted)
    row.refuse('most', `the most, ${most}, is below the wanted number`);
  const limits: CoverLimit[] = [];
  if (least !== null) limits.push({ side: 'least', limit: least, weight, isWanted: false });
  if (wanted !== null) limits.push({ side: 'least', limit: wanted, weight: under, isWanted: true });
  if (wanted !== null) limits.push({ side: 'most', limit: wanted, weight: over, isWanted: true });
  if (most !== null) limits.push({ side: 'most', limit: most, weight, isWanted: false });
  return limits;
}

/** Each post follows the row that names its day most precisely. */
export function readCover(rows: readonly CoverRow[], names: Names, skills: ReadonlyMap<string, string>): Cover[] {
  const posts = new Map<string, { post: Post; limits: CoverLimit[]; rows: CoverRow[] }>();
  for (const row of rows) {
    const days = names.days.days(row, 'day');
    const [shift, skill] = [row.named('shift', 'shift', names.shifts), row.named('skill', 'skill', skills)];
    const limits = limitsOf(row);
    if (shift === null || (skill === null && row.has('skill'))) continue;
    let twin: CoverRow | undefined;
    for (const [day, precision] of days) {
      const key = `${day} ${shift} ${skill ?? ''}`;
      const entry = posts.get(key) ?? { post: { day, shift, skill }, limits, rows: [] };
      twin ??= entry.rows[precision];
      if (precision >= entry.rows.length) entry.limits = limits;
      entry.rows[precision] = row;
      posts.set(key, entry);
    }
    if (twin)
      row.refuse(
        'day',
        `the cover of ${quote(String(row.values.shift))} on such a day is already given at ${twin.raw.place()}`,
      );
  }
  return [...posts.values()].flatMap(({ post: { day, shift, skill }, limits }) =>
    limits.map(({ side, limit, weight, isWanted }): Cover => ({
      kind: 'cover',
      day,
      shift,
      skill,
      side,
      limit,
      weight,
      isWanted,
    })),
  );
}
