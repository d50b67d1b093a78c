import { useRef, useState } from 'hono/jsx/dom';
import { Field, type Labelled, valueOf } from '../../ui/field.js';
import { useTask } from '../../ui/hooks.js';
import { Button } from '../../ui/layout.js';

interface Props extends Labelled {
  columns: string[];
  takesSeveral: boolean;
  value: unknown;
  onChange(headings: string | undefined): void;
}

function headingsOf(value: unknown, columns: readonly string[]): string[] {
  if (value === undefined) return [];
  return columns.includes(String(value))
    ? [String(value)]
    : String(value)
        .split(',')
        .map((name) => name.trim());
}

/** A list of the export's columns, and one more for each further column, such as a year, a month and a day. */
export function ColumnsField({ columns, takesSeveral, value, onChange, ...labelled }: Props) {
  const lists = useRef<HTMLDivElement>(null);
  const [isAdding, setAdding] = useState(false);
  const chosen = headingsOf(value, columns);
  const shown = isAdding || chosen.length === 0 ? [...chosen, ''] : chosen;
  const focus = (at: number): void => lists.current!.querySelectorAll('select')[Math.max(0, at)].focus();
  useTask(() => isAdding && focus(chosen.length), [isAdding]);

  function choose(at: number, heading: string): void {
    if (!heading) focus(at - 1);
    setAdding(false);
    onChange(shown.with(at, heading).filter(Boolean).join(',') || undefined);
  }

  return (
    <Field
      {...labelled}
      control={(ties) => (
        <div class="columns" ref={lists}>
          {shown.map((heading, at) => (
            <select
              {...(at === 0 ? ties : { 'aria-label': `${labelled.label}, column ${at + 1}` })}
              value={heading}
              onInput={(event) => choose(at, valueOf(event))}
            >
              {[...new Set(['', ...columns, heading])].map((name) => (
                <option value={name}>{name || 'none'}</option>
              ))}
            </select>
          ))}
          <div class="actions">
            {takesSeveral && shown.at(-1) !== '' && (
              <Button
                key="add"
                kind="link"
                label={`${labelled.label}: add a column`}
                onClick={() => setAdding(true)}
              >
                Add a column
              </Button>
            )}
            {shown.length > 1 && (
              <Button
                key="remove"
                kind="link"
                label={`${labelled.label}: remove a column`}
                onClick={() => choose(shown.length - 1, '')}
              >
                Remove one
              </Button>
            )}
          </div>
        </div>
      )}
    />
  );
}
