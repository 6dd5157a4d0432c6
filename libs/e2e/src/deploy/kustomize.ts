import { join } from 'node:path';
import { parseAllDocuments } from 'yaml';
import { cachedFolder, findProgram, outputOf, ROOT } from '../cache';
import { unpackFromRelease } from '../debian';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- of any kind; the tests check each against its schema
export type Manifest = Record<string, any>;

/** Debian 13's comes first, for its Kustomize 5: the machine's own may be older, or a wrapper that calls a cluster. */
async function kubectl(): Promise<string> {
  try {
    const root = await cachedFolder('kubectl-debian', (folder) => unpackFromRelease('trixie', 'kubectl', folder));
    return join(root, 'usr', 'bin', 'kubectl');
  } catch (cause) {
    const own = findProgram('kubectl');
    if (!own) throw new Error('Rendering the overlays needs kubectl 1.27 or later on the PATH.', { cause });
    return own;
  }
}

/** The objects of an overlay. It talks to no cluster. */
export async function render(overlay: string): Promise<Manifest[]> {
  const text = outputOf(await kubectl(), ['kustomize', join(ROOT, 'deploy', 'overlays', overlay)]);
  return parseAllDocuments(text).map((document) => document.toJS() as Manifest);
}

export function matches({ matchLabels = {} }: Manifest, labels: Manifest): boolean {
  return Object.entries(matchLabels as Manifest).every(([name, value]) => labels[name] === value);
}
