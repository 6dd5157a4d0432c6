/** The media type of each form of a result. The key is also its file's ending. */
export const OUTPUT_TYPES = {
  json: 'application/json',
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  ics: 'text/calendar; charset=utf-8',
  html: 'text/html; charset=utf-8',
  sol: 'text/plain; charset=utf-8',
} as const;

export type OutputFormat = keyof typeof OUTPUT_TYPES;

/** As RFC 6266 has it. Only plain letters stand in the header as they are. */
export function attachmentNamed(name: string): string {
  const file =
    name
      .toWellFormed()
      .replace(/^.*[/\\]/s, '')
      .slice(-200)
      .toWellFormed() || 'download';
  const encoded = encodeURIComponent(file).replace(/['()*]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${file.replace(/[^\w.-]/g, '_')}"; filename*=UTF-8''${encoded}`;
}
