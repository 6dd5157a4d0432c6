import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { get, post } from './api';
import { openJob, useAction, useTask } from './hooks';
import { classes, Heading, Seconds, Trouble } from './parts';

const DEFAULT_SECONDS = 10;

interface Chosen {
  readonly folder?: string;
  readonly files: readonly File[];
}

/** A folder's own files, without those of the folders in it. */
async function filesIn(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const [reader, files] = [folder.createReader(), [] as File[]];
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    if (entries.length === 0) return files;
    for (const entry of entries.filter(({ isFile }) => isFile) as FileSystemFileEntry[]) {
      files.push(await new Promise<File>((resolve, reject) => entry.file(resolve, reject)));
    }
  }
}

async function dropped({ items, files }: DataTransfer): Promise<Chosen> {
  const entry = items.length === 1 ? items[0].webkitGetAsEntry() : null;
  if (!entry?.isDirectory) return { files: [...files] };
  return { folder: entry.name, files: await filesIn(entry as FileSystemDirectoryEntry) };
}

function picked(input: HTMLInputElement): Chosen {
  const files = [...(input.files ?? [])].filter(({ webkitRelativePath }) => webkitRelativePath.split('/').length <= 2);
  // The same file can then be chosen again, once it is mended.
  input.value = '';
  return { folder: files[0]?.webkitRelativePath.split('/')[0] || undefined, files };
}

export function NewJob(): JSX.Element {
  const [action, [seconds, setSeconds]] = [useAction(), useState(DEFAULT_SECONDS)];
  const [[examples, setExamples], [isOver, setOver]] = [useState<string[]>([]), useState(false)];
  const [fileInput, folderInput] = [useRef<HTMLInputElement>(null), useRef<HTMLInputElement>(null)];
  useTask('', async (signal) => setExamples((await get<{ examples: string[] }>('examples', signal)).examples));
  const start = async (query: Record<string, string>, form?: FormData): Promise<void> =>
    openJob(await post(`jobs?${new URLSearchParams({ ...query, timeLimit: String(seconds) })}`, form));
  const submit = (choosing: Chosen | Promise<Chosen>): void =>
    action.run(async () => {
      const [{ folder, files }, form] = [await choosing, new FormData()];
      for (const file of files) if (!file.name.startsWith('.')) form.append('file', file, file.name);
      await start(folder ? { name: folder } : {}, form);
    });
  // The whole window takes a drop: one that missed the box would make the browser leave the page.
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      event.preventDefault();
      setOver(event.type === 'dragover');
      if (event.type === 'drop' && event.dataTransfer?.files.length) submit(dropped(event.dataTransfer));
    };
    const types = ['dragover', 'dragleave', 'drop'] as const;
    for (const type of types) addEventListener(type, onDrag);
    return () => types.forEach((type) => removeEventListener(type, onDrag));
  });
  const onChange = ({ currentTarget }: { currentTarget: HTMLInputElement }): void => submit(picked(currentTarget));
  return (
    <section>
      <Heading>New job</Heading>
      <div class={classes('drop', isOver && 'over')}>
        <p class="lead" role="status">
          {action.isBusy ? 'Reading…' : 'Drop a workbook, a folder of CSV files or a model here'}
        </p>
        <div class="row">
          <button class="primary" onClick={() => fileInput.current?.click()}>
            Choose files
          </button>
          <button onClick={() => folderInput.current?.click()}>Choose a folder</button>
          <Seconds label="Search for" value={seconds} onChange={setSeconds} />
        </div>
        <input ref={fileInput} type="file" multiple hidden onChange={onChange} />
        <input ref={folderInput} type="file" hidden onChange={onChange} {...{ webkitdirectory: true }} />
        {examples.length > 0 && (
          <div class="row">
            Or try an example:
            {examples.map((example) => (
              <button class="small" onClick={() => action.run(() => start({ example }))}>
                {example}
              </button>
            ))}
          </div>
        )}
      </div>
      <Trouble error={action.error} />
    </section>
  );
}
