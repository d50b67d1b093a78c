import { useRef } from 'hono/jsx/dom';
import { decodeText } from '../../../engine/files/decode.js';
import { parseDocument } from '../../../engine/files/document.js';
import { InputError } from '../../../engine/support/input-error.js';
import { type Fields, isFields } from './document.js';
import { Button } from './layout.js';

export function save(name: string, content: string | Blob): void {
  const href = URL.createObjectURL(new Blob([content]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const Download = ({ name, content }: { name: string; content: string | Blob }) => (
  <Button label={`Download ${name}`} onClick={() => save(name, content)}>
    ↓ {name}
  </Button>
);

export const asJson = (value: unknown): string => JSON.stringify(value, null, 2);

export const bytesOf = async (blob: Blob): Promise<Uint8Array<ArrayBuffer>> =>
  new Uint8Array(await blob.arrayBuffer());

/** A market, a study or settings, in JSON or YAML. */
export async function readFields(file: File): Promise<Fields> {
  const document = await parseDocument(await bytesOf(file), file.name);
  if (isFields(document)) return document;
  throw new InputError('must be JSON or YAML with named fields', file.name);
}

/** A table in any usual encoding, as the text that a setting holds. */
export async function readTableText(file: File): Promise<string> {
  const text = decodeText(await bytesOf(file));
  if (text.includes('\0')) throw new InputError('is not a table in text; save it as CSV', file.name);
  if (!/[\r\n]/.test(text.trim())) throw new InputError('must have a header and rows', file.name);
  return text;
}

interface FileButtonProps {
  label: string;
  onFile(file: File): unknown;
}

/** A button that asks for a file. The same file can be chosen again. */
export function FileButton({ label, onFile }: FileButtonProps) {
  const input = useRef<HTMLInputElement>(null);
  function take(): void {
    const [file] = input.current!.files!;
    input.current!.value = '';
    if (file) onFile(file);
  }
  return (
    <span>
      <input ref={input} type="file" hidden data-for={label} onInput={take} />
      <Button onClick={() => input.current!.click()}>{label}</Button>
    </span>
  );
}
