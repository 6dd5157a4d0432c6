import { type Chunks, textBlocks, unpacked } from '@nint/formats';

export interface TextFile {
  readonly name: string;
  /** With line feeds alone. */
  readonly text: string;
  readonly warnings: readonly string[];
}

/** Decodes a file in any usual encoding, gzipped or not. */
export async function textFile(name: string, chunks: Chunks): Promise<TextFile> {
  let isGuessed = false;
  const blocks: Buffer[] = [];
  for await (const block of textBlocks(name, unpacked(name, chunks), () => (isGuessed = true))) blocks.push(block);
  const warnings = isGuessed ? [`${name} is not UTF-8 and is read as Windows-1252, so check the accents in its names.`] : [];
  return { name, text: Buffer.concat(blocks).toString(), warnings };
}
