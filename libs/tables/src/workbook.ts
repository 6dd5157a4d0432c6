import { plainText } from '@nint/formats';
import { InputError } from '@nint/model';
import readXlsxFile from 'read-excel-file/node';
import type { Sheet } from './sheet';
import { vettedWorkbook } from './workbook-parts';

const MILLISECONDS_IN_MINUTE = 60_000;
/** A spreadsheet holds a clock time as a moment of its first day, which is in 1899 or in 1904. */
const LAST_YEAR_OF_TIMES = 1904;

function momentText(moment: Date): string {
  const minutes = Math.round(moment.getTime() / MILLISECONDS_IN_MINUTE);
  const [date, time] = new Date(minutes * MILLISECONDS_IN_MINUTE).toISOString().slice(0, -':00.000Z'.length).split('T');
  if (moment.getUTCFullYear() <= LAST_YEAR_OF_TIMES) return time;
  return time === '00:00' ? date : `${date} ${time}`;
}

/** A cell as a spreadsheet shows it, to fifteen digits. */
function cellText(cell: unknown): string {
  if (typeof cell === 'number') return String(Number(cell.toPrecision(15)));
  if (typeof cell === 'string') return plainText(Buffer.from(cell)).toString().trim();
  return typeof cell === 'object' && cell !== null ? momentText(cell as Date) : String(cell ?? '');
}

/** The sheets of an .xlsx workbook, by name. */
export async function sheetsOfWorkbook(file: string, archive: Buffer): Promise<Map<string, Sheet>> {
  try {
    const { vetted, merges } = vettedWorkbook(file, archive);
    const sheets = await readXlsxFile(vetted);
    return new Map(
      sheets.map(({ sheet, data }) => [
        sheet,
        { file: `${file}, sheet ${sheet}`, rows: data.map((row) => row.map(cellText)), merges: merges.get(sheet) },
      ]),
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`${file}: the workbook is damaged (${(error as Error).message})`, { cause: error });
  }
}
