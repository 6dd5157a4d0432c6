import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { type ReadRoster, readRoster, type RosterOptions } from './read-roster';

export const ROOT = dirname(require.resolve('nint/package.json'));
const FOLDER = join(ROOT, 'examples', 'ward');

/** The sample ward's CSV texts, by table. */
export const WARD: Record<string, string> = Object.fromEntries(
  readdirSync(FOLDER).map((file) => [file.replace('.csv', ''), readFileSync(join(FOLDER, file), 'utf8')]),
);

/** Saves files in a new folder, as CSV unless their names say otherwise, and reads that folder or one file in it. */
export async function readSaved(
  files: Record<string, string | Uint8Array | null>,
  only = '',
  options?: RosterOptions,
): Promise<ReadRoster> {
  const folder = mkdtempSync(join(tmpdir(), 'nint-'));
  try {
    for (const [name, content] of Object.entries(files))
      if (content !== null) writeFileSync(join(folder, name.includes('.') ? name : `${name}.csv`), content);
    return await readRoster(join(folder, only), options);
  } catch (error) {
    (error as Error).message = (error as Error).message.replaceAll(join(folder, '/'), '');
    throw error;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Two people for three days, in the benchmark's text. */
export const BENCHMARK = `# A comment
SECTION_HORIZON
3

SECTION_SHIFTS
E,480,
L,510,E

SECTION_STAFF
A,E=3|L=1,1500,480,2,1,1,1
B,E=0|L=3,1530,0,3,2,2,0

SECTION_DAYS_OFF
A,0,2

SECTION_SHIFT_ON_REQUESTS
A,1,L,2

SECTION_SHIFT_OFF_REQUESTS
B,0,L,3

SECTION_COVER
0,E,0,100,1
0,L,1,100,1
1,E,1,100,1
1,L,0,100,4
2,E,0,100,1
2,L,1,50,1
`;
