// Carries out a Dockerfile's steps in scratch folders, with this machine standing in for each stage's base image.
import { exec } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { basename, join, posix, relative } from 'node:path';
import { promisify } from 'node:util';

export interface Stage {
  /** The folder that stands for `/`. */
  readonly root: string;
  readonly env: Record<string, string>;
  workdir: string;
  user: string;
  entrypoint: string[];
  command: string[];
}

/** A build sees nothing of what npm or Jest have set for the tests, except how to reach the registry. */
function inheritedEnvironment(): NodeJS.ProcessEnv {
  const isOurs = /^(NODE_ENV|NODE_OPTIONS|INIT_CWD|NX_|JEST_|npm_(package|lifecycle|command|config_local_prefix))/;
  const kept = Object.fromEntries(Object.entries(process.env).filter(([name]) => !isOurs.test(name)));
  const path = (kept.PATH ?? '').split(':').filter((folder) => !folder.endsWith('node_modules/.bin'));
  return { ...kept, PATH: path.join(':') };
}

class Build {
  private readonly stages = new Map<string, Stage>();
  private readonly ignored: Set<string>;

  constructor(
    private readonly context: string,
    private readonly folder: string,
  ) {
    this.ignored = new Set(readFileSync(join(context, '.dockerignore'), 'utf8').split('\n'));
  }

  get stage(): Stage {
    return [...this.stages.values()][this.stages.size - 1];
  }

  async perform(instruction: string, text: string): Promise<unknown> {
    const { stage } = this;
    const words = text.split(/\s+/);
    switch (instruction) {
      case 'FROM': {
        const root = join(this.folder, `stage-${this.stages.size}`);
        return this.stages.set(words[2] ?? root, {
          root,
          env: {},
          workdir: '/',
          user: '0',
          entrypoint: [],
          command: [],
        });
      }
      case 'WORKDIR':
        return mkdirSync(stage.root + (stage.workdir = posix.resolve(stage.workdir, text)), { recursive: true });
      case 'ENV':
        return Object.assign(stage.env, Object.fromEntries(words.map((pair) => pair.split('='))));
      case 'COPY':
        return this.copy(words);
      case 'RUN':
        return promisify(exec)(text, {
          cwd: stage.root + stage.workdir,
          env: { ...inheritedEnvironment(), ...stage.env },
        });
      case 'USER':
        return (stage.user = text);
      case 'ENTRYPOINT':
        return (stage.entrypoint = JSON.parse(text) as string[]);
      case 'CMD':
        return (stage.command = JSON.parse(text) as string[]);
      case 'EXPOSE':
        return undefined;
      default:
        throw new Error(`the instruction ${instruction} is not known here`);
    }
  }

  private copy(words: readonly string[]): void {
    const { context, stage } = this;
    const earlier = words[0].startsWith('--from=') ? this.stages.get(words[0].split('=')[1]) : undefined;
    const target = stage.root + posix.resolve(stage.workdir, words[words.length - 1]);
    for (const name of words.slice(earlier ? 1 : 0, -1)) {
      const source = join(earlier?.root ?? context, name);
      const destination = statSync(source).isDirectory() ? target : join(target, basename(name));
      // Moving is quicker, and leaves nothing that the image could still reach in the earlier stage.
      if (earlier) renameSync(source, destination);
      else
        cpSync(source, destination, { recursive: true, filter: (path) => !this.ignored.has(relative(context, path)) });
    }
  }
}

/** Gives the last stage. */
export async function buildImage(dockerfile: string, context: string, folder: string): Promise<Stage> {
  const build = new Build(context, folder);
  for (const [, instruction, text] of readFileSync(dockerfile, 'utf8').matchAll(/^([^#\s]+) (.*)$/gm)) {
    await build.perform(instruction, text);
  }
  return build.stage;
}
