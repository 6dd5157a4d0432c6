import { readdirSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { cachedFolder, findProgram } from './cache';
import { unpackDebian } from './debian';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const PACKAGES = ['chromium-headless-shell', 'fonts-dejavu-core', 'fonts-liberation'];

export interface Chromium {
  readonly executablePath: string;
  readonly env: NodeJS.ProcessEnv;
}

/** A real browser: the one that `CHROME_BIN` names, or one on the path, or else Debian's, unpacked into the cache. */
export async function chromiumProgram(): Promise<Chromium> {
  const found = process.env.CHROME_BIN ?? NAMES.map(findProgram).find(Boolean);
  if (found) return { executablePath: found, env: process.env };
  if (!findProgram('apt-get')) throw new Error("The report's tests need Chromium: install it, and set CHROME_BIN");
  const root = await cachedFolder('chromium', (folder) => {
    unpackDebian(PACKAGES, folder);
    const fonts = '<dir prefix="relative">usr/share/fonts</dir><cachedir prefix="xdg">fontconfig</cachedir>';
    writeFileSync(join(folder, 'fonts.conf'), `<fontconfig>${fonts}</fontconfig>`);
  });
  const lib = join(root, 'usr', 'lib');
  const libraries = readdirSync(lib, { recursive: true, withFileTypes: true }).filter((entry) => entry.isDirectory());
  return {
    executablePath: join(lib, 'chromium', 'chromium-headless-shell'),
    env: {
      ...process.env,
      LD_LIBRARY_PATH: libraries.map(({ parentPath, name }) => join(parentPath, name)).join(delimiter),
      XDG_CACHE_HOME: join(root, 'cache'),
      FONTCONFIG_FILE: join(root, 'fonts.conf'),
    },
  };
}
