import type { Model } from '@nint/model';

export const FORMATS = ['mps', 'lp', 'qplib', 'json', 'maxcut', 'nl', 'opb'] as const;

export type Format = (typeof FORMATS)[number];

/** Takes a file block by block. A block is whole lines of UTF-8, each ended by a line feed. */
export interface FormatReader {
  feed(block: Buffer): void;
  finish(): Model;
}

const EXTENSIONS: Record<Format, readonly string[]> = {
  mps: ['mps', 'qps'],
  lp: ['lp'],
  qplib: ['qplib'],
  json: ['json'],
  maxcut: ['mc', 'maxcut', 'gset', 'edges', 'edgelist'],
  nl: ['nl'],
  opb: ['opb', 'wbo'],
};

const EXTENSION = new RegExp(`\\.(${Object.values(EXTENSIONS).flat().join('|')})(?:\\.gz)?$`, 'i');

export function formatFromName(file: string): Format | undefined {
  const extension = EXTENSION.exec(file)?.[1].toLowerCase();
  return extension === undefined ? undefined : FORMATS.find((format) => EXTENSIONS[format].includes(extension));
}

export function isEdgeListName(file: string): boolean {
  return formatFromName(file) === 'maxcut';
}

/** The name of a model that does not give its own. */
export function nameFromFile(file: string): string {
  return file.replace(/^.*[\\/]/, '').replace(EXTENSION, '');
}

/** The first two lines that are neither blank nor a comment, or as many as there are. */
export function openingLines(text: string): string[] {
  const lines: string[] = [];
  for (const [line] of text.matchAll(/^[ \t]*[^\s*\\#!%].*/gm)) {
    if (lines.push(line.trim()) === 2) break;
  }
  return lines;
}

export function formatFromContent([first = '', second = '']: string[]): Format | undefined {
  if (/^[{[]/.test(first)) return 'json';
  if (/^g\d/.test(first) && /^\d+\s+\d+\s+\d+/.test(second)) return 'nl';
  if (/^(soft:|(min:|max:)?\s*[-+]?\d+\s+~?x\d+(\s+[-+]?\d+|\s+~?x\d+)*\s*([<>]?=\s*[-+]?\d+\s*)?;$)/.test(first))
    return 'opb';
  if (/^[LDCQ][CBMIG][NBLDCQ](\s|$)/i.test(second)) return 'qplib';
  if (/^(NAME|ROWS|OBJSENSE?|OBJNAME)(\s|$)/i.test(first)) return 'mps';
  if (/^((min|max)(imi[sz]e|imum)?|subject\s+to|such\s+that|st|s\.t)\b/i.test(first)) return 'lp';
  const isEdge = (line: string): boolean => /^\d+[\s,;]+\d+([\s,;]+[-+\d.e]+)?[\s,;]*$/i.test(line);
  if (isEdge(first) && isEdge(second)) return 'maxcut';
  return undefined;
}
