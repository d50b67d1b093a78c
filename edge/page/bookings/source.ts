/*
 * A chosen file is read anew for each forecast, since the morning's export often overwrites yesterday's. A `File` can no
 * longer be read after that, so the page holds a handle to it wherever the browser gives one.
 */
import { Refusal } from '../server/api.js';
import { bytesOf } from '../ui/files.js';

export interface Source {
  name: string;
  open(): Promise<File>;
}

/** A file's contents at one moment. */
export interface Contents {
  blob: Blob;
  /** Tells other contents from these. */
  stamp: string;
}

export const sourceOfFile = (file: File): Source => ({ name: file.name, open: async () => file });

export function sourceOfDrop({ items, files: [file] }: DataTransfer): Source | undefined {
  const entry = [...items].find(({ kind }) => kind === 'file')?.webkitGetAsEntry();
  if (!entry?.isFile) return file && sourceOfFile(file);
  const open = (): Promise<File> =>
    new Promise((resolve) => (entry as FileSystemFileEntry).file(resolve, () => resolve(file)));
  return { name: file.name, open };
}

const { showOpenFilePicker } = window as { showOpenFilePicker?(): Promise<FileSystemFileHandle[]> };

/** Asks for a file with a handle. It is missing in Firefox and Safari, and over plain HTTP. */
export const pickSource =
  showOpenFilePicker &&
  (async (): Promise<Source> => {
    const [handle] = await showOpenFilePicker.call(window);
    return { name: handle.name, open: () => handle.getFile() };
  });

/** FNV-1a. `crypto.subtle` is missing over plain HTTP. */
function stampOf(bytes: Uint8Array): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return `${bytes.length}:${hash}`;
}

export async function readSource({ name, open }: Source): Promise<Contents> {
  const bytes = await open()
    .then(bytesOf)
    .catch(() => {
      throw new Refusal(
        `${name} has changed on disk, or cannot be read. Choose it again; your settings stay.`,
      );
    });
  if (bytes.length === 0) throw new Refusal(`${name} is empty.`);
  return { blob: new Blob([bytes]), stamp: stampOf(bytes) };
}
