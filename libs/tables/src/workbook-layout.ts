// What the workbook library leaves out: merged cells, and number formats that change what a cell means (ECMA-376, part 1).
import { columnIndex } from './cell-address';

/** A block of merged cells, with both ends included. Its first cell holds the value. */
export interface Merge {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

type Parts = ReadonlyMap<string, string>;
/** The text that a number shows as; null to leave it a number. */
type Display = (value: number) => string | null;

/** The formats that every workbook has without listing them. */
const BUILT_IN_FORMATS: Partial<Record<string, string>> = { 2: '0.00', 4: '#,##0.00', 46: '[h]:mm:ss' };
const ENTITIES: Partial<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const NUMBER_CELL =
  /<((?:\w+:)?)c\s([^<>]*)(?<!\/)>(?:<(?:\w+:)?f\b[^<>]*(?:\/>|>[^<]*<\/[^<>]*>))?<(?:\w+:)?v>([\d.eE+-]+)<\/(?:\w+:)?v><\/(?:\w+:)?c>/g;

function unescaped(text: string): string {
  return text.replace(/&(\w+|#\d+);/g, (whole, name: string) =>
    name.startsWith('#') ? String.fromCodePoint(Number(name.slice(1))) : (ENTITIES[name] ?? whole),
  );
}

/** The attributes of each element of a name, without their prefixes. */
function elements(xml: string, name: string): Partial<Record<string, string>>[] {
  return [...xml.matchAll(new RegExp(`<(?:\\w+:)?${name}(\\s[^<>]*)?/?>`, 'g'))].map(([, attributes = '']) =>
    Object.fromEntries([...attributes.matchAll(/\b(\w+)="([^"]*)"/g)].map(([, key, text]) => [key, unescaped(text)])),
  );
}

function elapsedTime(days: number): string | null {
  const minutes = Math.round(days * 24 * 60);
  return minutes < 0 ? null : `${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, '0')}`;
}

/** 7.30 may be a clock time, which 7.3 would hide. */
function twoDecimals(value: number): string | null {
  return !Number.isInteger(value) && Number(value.toFixed(2)) === value ? value.toFixed(2) : null;
}

/** By a cell's style number. */
export function displaysOf(parts: Parts): (Display | null)[] {
  const styles = parts.get('xl/styles.xml') ?? '';
  const codes = new Map(elements(styles, 'numFmt').map(({ numFmtId, formatCode }) => [numFmtId, formatCode]));
  const [, cellStyles = ''] = styles.split(/<\/?(?:\w+:)?cellXfs\b[^<>]*>/);
  return elements(cellStyles, 'xf').map(({ numFmtId = '' }) => {
    const code = codes.get(numFmtId) ?? BUILT_IN_FORMATS[numFmtId] ?? '';
    return /\[h+\]/i.test(code) ? elapsedTime : /^[#,0]*0\.00$/.test(code) ? twoDecimals : null;
  });
}

/** A sheet in which durations and numbers with two decimals are the text that they show. */
export function withDisplayedText(xml: string, displays: readonly (Display | null)[]): string {
  if (displays.every((display) => display === null)) return xml;
  return xml.replace(NUMBER_CELL, (cell, prefix: string, attributes: string, value: string) => {
    const isNumber = !/\bt="(?!n")/.test(attributes);
    const text = isNumber ? displays[Number(/\bs="(\d+)"/.exec(attributes)?.[1] ?? 0)]?.(Number(value)) : null;
    if (!text) return cell;
    return `<${prefix}c ${attributes.replace(/\bt="n"/, '')} t="str"><${prefix}v>${text}</${prefix}v></${prefix}c>`;
  });
}

/** By the sheet's name. */
export function mergesOf(parts: Parts): Map<string, Merge[]> {
  const relations = elements(parts.get('xl/_rels/workbook.xml.rels') ?? '', 'Relationship');
  const targets = new Map(relations.map(({ Id, Target = '' }) => [Id, Target.replace(/^(\/?xl\/)?/, 'xl/')]));
  return new Map(
    elements(parts.get('xl/workbook.xml') ?? '', 'sheet').map(({ name = '', id }) => {
      const blocks = elements(parts.get(targets.get(id) ?? '') ?? '', 'mergeCell').flatMap(({ ref = '' }) => {
        const [, left, top, right, bottom] = /^([A-Z]+)(\d+):([A-Z]+)(\d+)$/.exec(ref) ?? [];
        if (!left) return [];
        return { top: Number(top) - 1, left: columnIndex(left), bottom: Number(bottom) - 1, right: columnIndex(right) };
      });
      return [name, blocks];
    }),
  );
}
