import type { KindSignature } from '@nint/problems/common';

const BENCHMARK_TEXT =
  /^[ \t]*SECTION_(HORIZON|SHIFTS|STAFF)\b|^[ \t]*(SCENARIO[ \t]*=|(WEEK_DATA|NURSE_HISTORY)[ \t]*$)/im;
/** The first bytes of an .xlsx workbook, and of an .xls one. */
const WORKBOOK = /^(504b0304|d0cf11e0)/;

export const rosterSignature: KindSignature = {
  noun: 'a roster',
  solutionForm: 'schedule',
  jsonKeys: ['shifts', 'employees', 'cover', 'rules', 'requests', 'leave', 'history', 'published'],
  matches: ({ bytes, text }) => WORKBOOK.test(bytes.toString('hex', 0, 4)) || BENCHMARK_TEXT.test(text),
  // Any table will do: the roster's reader then says which others the folder lacks.
  matchesFolder: (names) => names.some((name) => /\.(csv|tsv|txt|xlsx?|ods|numbers|json|xml)(\.gz)?$/i.test(name)),
};
