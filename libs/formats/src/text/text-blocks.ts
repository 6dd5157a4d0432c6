import { isAscii, isUtf8 } from 'node:buffer';
import { InputError, LimitError } from '@nint/model';
import { type Chunks, peek } from './bytes';

export const LINE_FEED = 0x0a;
/** This and every byte below it separate words. */
export const SPACE = 0x20;
/** A line, or a file that is parsed in one piece, is held several times over. This keeps that under 2 GiB. */
export const LONGEST_PIECE = 256 << 20;
const CARRIAGE_RETURN = 0x0d;
const UTF8_MARK = Buffer.from('\ufeff');
const WIDE_SPACES = /\p{Space_Separator}/gu;
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g;
/** Bytes 0x80 to 0x9f, where the code page departs from Latin-1. Some Node versions decode it as Latin-1. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/**
 * Text in any usual encoding and line ending, as blocks of whole UTF-8 lines that each end in a line feed.
 * `onGuess` hears of text that is not Unicode, and is taken as Windows-1252.
 */
export async function* textBlocks(file: string, chunks: Chunks, onGuess?: () => void): Chunks {
  const { head, all } = await peek(chunks, 4);
  const utf16 = utf16Encoding(head);
  let blank = true;
  for await (let block of wholeLines(file, utf16 ? transcoded(all, utf16) : all)) {
    if (blank && block.subarray(0, UTF8_MARK.length).equals(UTF8_MARK)) block = block.subarray(UTF8_MARK.length);
    if (block.includes(0)) throw new InputError(`${file}: this is not a text file; it holds a zero byte`);
    blank &&= block.every((byte) => byte <= SPACE);
    if (block.includes(CARRIAGE_RETURN)) block = withLineFeeds(block);
    if (!isUtf8(block)) {
      onGuess?.();
      block = fromWindows1252(block);
    }
    yield block;
  }
  if (blank) throw new InputError(`${file}: the file is empty`);
}

export function tooLong(file: string, what: string): LimitError {
  return new LimitError(
    `${file}: ${what} may have at most ${LONGEST_PIECE >> 20} MiB; MPS and LP with line breaks hold more`,
  );
}

/** All the blocks of a file that is parsed in one piece. */
export async function allBlocks(file: string, text: Chunks): Promise<Buffer[]> {
  const blocks: Buffer[] = [];
  let size = 0;
  for await (const block of text) {
    if ((size += block.length) > LONGEST_PIECE) throw tooLong(file, 'a file of this kind');
    blocks.push(block);
  }
  return blocks;
}

/** Pasted text has odd spaces, invisible marks and two spellings of an accent. Each would make one name into two. */
export function plainText(block: Buffer): Buffer {
  if (isAscii(block)) return block;
  return Buffer.from(block.toString().replace(WIDE_SPACES, ' ').replace(INVISIBLE, '').normalize());
}

/** By the byte-order mark, or else by the zero half of an ASCII character. */
function utf16Encoding([first, second]: Buffer): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

async function* transcoded(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

async function* wholeLines(file: string, chunks: Chunks): Chunks {
  let pending: Buffer[] = [];
  let pendingBytes = 0;
  for await (const chunk of chunks) {
    // A carriage return in the last byte may be half of a CRLF.
    const end = chunk.lastIndexOf(LINE_FEED) + 1 || chunk.subarray(0, -1).lastIndexOf(CARRIAGE_RETURN) + 1;
    if (end > 0) {
      // Only the line that straddles two chunks is copied.
      const seam = pending.length > 0 ? chunk.indexOf(LINE_FEED) + 1 || end : 0;
      if (seam > 0) yield Buffer.concat([...pending, chunk.subarray(0, seam)]);
      if (seam < end) yield chunk.subarray(seam, end);
      pending = [];
      pendingBytes = 0;
    }
    if (end < chunk.length) pending.push(chunk.subarray(end));
    if ((pendingBytes += chunk.length - end) > LONGEST_PIECE) throw tooLong(file, 'a line');
  }
  if (pending.length > 0) yield Buffer.concat([...pending, Buffer.of(LINE_FEED)]);
}

function withLineFeeds(block: Buffer): Buffer {
  const result = Buffer.allocUnsafe(block.length);
  let length = 0;
  for (let at = 0; at < block.length; at++) {
    if (block[at] !== CARRIAGE_RETURN) result[length++] = block[at];
    else if (block[at + 1] !== LINE_FEED) result[length++] = LINE_FEED;
  }
  return result.subarray(0, length);
}

/** Line by line, so that a stray byte in a comment leaves the UTF-8 names of other lines alone. */
function fromWindows1252(block: Buffer): Buffer {
  const lines = block.toString('latin1').split('\n');
  const decoded = lines.map((line) => {
    if (!/[\x80-\xff]/.test(line)) return line;
    const bytes = Buffer.from(line, 'latin1');
    return isUtf8(bytes) ? bytes.toString() : line.replace(/[\x80-\x9f]/g, (c) => WINDOWS_1252[c.charCodeAt(0) - 0x80]);
  });
  return Buffer.from(decoded.join('\n'));
}
