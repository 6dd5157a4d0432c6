import { quote } from '@nint/formats';
import { nameMeant, type Row } from '@nint/tables';
import type { PatternStep, RuleRow } from '../rules/rule-row';
import type { Names } from './reading';

/** Two years, which no rotation passes. */
const MAX_DAYS = 731;

function stepOf(word: string, row: Row, { shifts: known }: Names): PatternStep {
  let [shifts, mayBeOff]: [number[] | null, boolean] = [[], false];
  for (const name of nameMeant(word, known) === null ? word.split(/[|/]/) : [word]) {
    const keyword = nameMeant(name, known) === null ? name.toLowerCase() : '';
    const [isOff, isWork] = [/^(off|[-–.]|any|\?)$/.test(keyword), /^(work|any|\?)$/.test(keyword)];
    const shift = isOff || isWork ? null : row.lookUp('pattern', 'shift', known, name);
    if (shift !== null) shifts?.push(shift);
    if (isWork) shifts = null;
    mayBeOff ||= isOff;
  }
  return { shifts, mayBeOff };
}

/** Such as "N*3 off > off", or with commas where a shift's id has a space. */
export function patternIn(row: Row, names: Names): ReturnType<RuleRow['pattern']> {
  const text = row.text('pattern') ?? '';
  const spaced = text.replace(/\s*([|*/])\s*/g, '$1');
  const words = spaced.split(/[,;]/.test(text) ? /\s*(?:[,;]|(>))\s*/ : /\s*(>)\s*|\s+/).filter(Boolean);
  const steps: PatternStep[] = [];
  let trigger: number | null = null;
  for (const word of words) {
    const [, name, times = '1'] = /^(.+?)(?:\*(\d+))?$/s.exec(word) as RegExpExecArray;
    if (word === '>' && trigger !== null) row.refuse('pattern', 'a pattern has one ">" at most');
    else if (word === '>') trigger = steps.length;
    else if (steps.length + Number(times) > MAX_DAYS) row.refuse('pattern', `a pattern has at most ${MAX_DAYS} days`);
    else steps.push(...new Array<PatternStep>(Number(times)).fill(stepOf(name, row, names)));
  }
  if (text !== '' && steps.length === 0)
    row.refuse('pattern', `expected a word for each day, but found ${quote(text)}`);
  return { text, steps, trigger };
}
