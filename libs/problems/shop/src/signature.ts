import type { KindSignature, Opening } from '@nint/problems/common';
import type * as Fflate from 'fflate';

const EXTENSION = /\.(fjs|jsp|jss|sm|mm)(\.gz)?$/i;
const PSPLIB = /^[ \t]*(PRECEDENCE\s+RELATIONS|-\s*nonrenewable\s*:)/im;
const TASK_TABLE = /^(.* - )?tasks$/i;
/** A file may name its instance in so many lines before its header. */
const MAX_CAPTIONS = 6;

/** A short header and then long rows of numbers. The edge list of a graph has at most three in each row. */
function isJobShop(text: string): boolean {
  const lines = text
    .split('\n', 2000)
    .map((line) => line.replace(/#.*|^```.*/, '').trim())
    .filter(Boolean);
  const numbers = lines.map((line) => (/^-?\d[\d\s,;.-]*$/.test(line) ? line.split(/[\s,;]+/).filter(Boolean) : []));
  const at = numbers.findIndex((words) => words.length > 0);
  if (at < 0 || at > MAX_CAPTIONS) return false;
  const [header, first = [], second = []] = numbers.slice(at, at + 3);
  if (/^times\b/i.test(lines[at + 1] ?? '')) return true;
  const isOneMachine = header.length === 2 && header[1] === '1' && first.length === 2 && second.length === 2;
  return isOneMachine || (header.length >= 2 && header.length <= 6 && Math.max(first.length, second.length) > 3);
}

function isShopWorkbook({ bytes }: Opening): boolean {
  if (bytes.toString('latin1', 0, 2) !== 'PK') return false;
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
    const { unzipSync } = require('fflate') as typeof Fflate;
    const [index] = Object.values(
      unzipSync(bytes, { filter: ({ name, originalSize }) => name === 'xl/workbook.xml' && originalSize < 1 << 20 }),
    );
    return /<(\w+:)?sheet\s[^>]*name="\s*tasks\s*"/i.test(Buffer.from(index ?? []).toString());
  } catch {
    // The reader of workbooks says what is wrong with a damaged one.
    return false;
  }
}

export const shopSignature: KindSignature = {
  noun: 'a shop',
  solutionForm: 'schedule',
  jsonKeys: ['tasks', 'jobs', 'precedences'],
  matches: (opening) =>
    EXTENSION.test(opening.name) || isShopWorkbook(opening) || PSPLIB.test(opening.text) || isJobShop(opening.text),
  matchesFolder(names) {
    const stems = names.map((name) => name.replace(/\.\w+(\.gz)?$/, ''));
    return stems.some((stem) => TASK_TABLE.test(stem)) || (stems.includes('jobs') && stems.includes('resources'));
  },
};
