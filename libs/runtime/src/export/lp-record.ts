// An LP file carries its way back as JSON, in comments that other solvers pass over.

export const RECORD_HEADING = '\\ nint round reads the lines below.';
/** Some readers take no more than 255 characters on a line. */
const PIECES = /.{1,200}/g;
const LINES = /^\\ nint \|(.*)\|[ \t]*$/gm;

export function withRecord(lp: string, record: object): string {
  const ascii = JSON.stringify(record).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  const comments = [RECORD_HEADING, ...(ascii.match(PIECES) ?? []).map((piece) => `\\ nint |${piece}|`)];
  const end = lp.lastIndexOf('End');
  return `${lp.slice(0, end)}${comments.join('\n')}\n${lp.slice(end)}`;
}

/** The JSON text; null where the file has none. */
export function recordIn(lp: string): string | null {
  return Array.from(lp.matchAll(LINES), ([, piece]) => piece).join('') || null;
}
