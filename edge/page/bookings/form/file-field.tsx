import { useRef } from 'hono/jsx/dom';
import { isFields } from '../../ui/document.js';
import { Field, type Labelled, valueOf } from '../../ui/field.js';
import { readFields, readTableText } from '../../ui/files.js';
import { count } from '../../ui/format.js';
import { useAction } from '../../ui/hooks.js';
import { Problem } from '../../ui/layout.js';

interface Props extends Labelled {
  kind: 'table' | 'document';
  /** Words that it takes in place of a file, with their names. */
  words: Record<string, string>;
  value: unknown;
  onChange(value: unknown): void;
}

const [NONE, GIVEN, CHOOSE] = ['(none)', '(given)', '(choose)'];

function describe(value: unknown): string {
  if (isFields(value)) return String(value.name ?? 'from a file');
  if (Array.isArray(value)) return `a table of ${count(value.length, 'row')}`;
  const lines = String(value)
    .trim()
    .split(/[\r\n]+/);
  return lines.length > 1 ? `a table of ${count(lines.length - 1, 'row')}` : lines[0];
}

/** A setting that holds a file's contents. */
export function FileField({ kind, words, value, onChange, ...labelled }: Props) {
  const input = useRef<HTMLInputElement>(null);
  const reading = useAction();
  const isWord = typeof value === 'string' && Object.hasOwn(words, value);
  const chosen = value === undefined ? NONE : isWord ? value : GIVEN;
  const choices = {
    [NONE]: 'none',
    ...words,
    ...(chosen === GIVEN && { [GIVEN]: describe(value) }),
    [CHOOSE]: 'choose a file…',
  };

  function choose(event: Event): void {
    const choice = valueOf(event);
    reading.stop();
    if (choice !== CHOOSE) return onChange(choice === NONE ? undefined : choice);
    (event.target as HTMLSelectElement).value = chosen;
    input.current!.click();
  }

  function take(): void {
    const [file] = input.current!.files!;
    input.current!.value = '';
    if (file)
      reading.start(async () => onChange(await (kind === 'table' ? readTableText : readFields)(file)));
  }

  return (
    <div>
      <Field
        {...labelled}
        control={(ties) => (
          <select {...ties} value={chosen} onInput={choose}>
            {Object.entries(choices).map(([choice, name]) => (
              <option value={choice}>{name}</option>
            ))}
          </select>
        )}
      />
      <input ref={input} type="file" hidden data-for={labelled.label} onInput={take} />
      <Problem>{reading.error?.message}</Problem>
    </div>
  );
}
