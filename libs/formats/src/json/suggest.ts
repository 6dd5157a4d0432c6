import { quote } from '../read-error';

/** What other modelling tools call our keys and values. */
const SYNONYMS: Record<string, RegExp> = {
  lower: /^(lb|lo|min|lhs)$/,
  upper: /^(ub|up|max)$/,
  variables: /^(vars|columns)$/,
  constraints: /^rows$/,
  constant: /^offset$/,
  sense: /^direction$/,
  linear: /^(coefficients|terms)$/,
};
const LONGEST_COMPARED = 64;

/** The fewest insertions, deletions, changes and swaps of neighbours that turn one word into the other. */
export function editDistance(a: string, b: string): number {
  const table = Array.from({ length: a.length + 1 }, (_, i) => Array.from({ length: b.length + 1 }, (_, j) => i + j));
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const changed = table[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      const swapped = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? table[i - 2][j - 2] + 1 : Infinity;
      table[i][j] = Math.min(table[i - 1][j] + 1, table[i][j - 1] + 1, changed, swapped);
    }
  }
  return table[a.length][b.length];
}

/** The end of a message, such as `; did you mean "upper"?`. Empty where no choice is close. */
export function suggestion(word: string, choices: readonly string[]): string {
  const typed = word.toLowerCase().slice(0, LONGEST_COMPARED);
  let best: string | undefined;
  let least = Math.floor(typed.length / 3) + 1;
  for (const choice of choices) {
    const known = choice.toLowerCase().slice(0, LONGEST_COMPARED);
    const related =
      (Math.min(typed.length, known.length) >= 3 && (typed.startsWith(known) || known.startsWith(typed))) ||
      (Object.hasOwn(SYNONYMS, choice) && SYNONYMS[choice].test(typed));
    const distance = related ? 0 : editDistance(typed, known);
    if (distance < least) [best, least] = [choice, distance];
  }
  return best === undefined ? '' : `; did you mean ${quote(best)}?`;
}
