import { type Child, useRef, useState } from 'hono/jsx/dom';
import { inWords } from './format.js';
import { useTask } from './hooks.js';
import { Button } from './layout.js';

interface Props<Item> {
  items: readonly Item[];
  noun: string;
  create(): Item;
  onChange(items: Item[]): void;
  row(item: Item, change: (item: Item) => void, index: number): Child;
}

/** Rows that can be added and removed. The focus goes to the new row, or to the one that moves up. */
export function EditableList<Item>({ items, noun, create, onChange, row }: Props<Item>) {
  const list = useRef<HTMLDivElement>(null);
  const [focus, setFocus] = useState<{ index: number } | null>(null);
  useTask(() => {
    if (!focus) return;
    const next = list.current!.children[focus.index];
    (next.querySelector<HTMLElement>('input, select') ?? (next as HTMLElement)).focus();
  }, [focus]);

  function edit(changed: Item[], index: number): void {
    onChange(changed);
    setFocus({ index });
  }

  return (
    <div class="rows" ref={list}>
      {items.map((item, index) => (
        <div class="row" role="group" aria-label={`${inWords(noun)} ${index + 1}`}>
          <div class="fields">{row(item, (changed) => onChange(items.with(index, changed)), index)}</div>
          <Button
            kind="remove"
            label={`Remove ${noun} ${index + 1}`}
            onClick={() => edit(items.toSpliced(index, 1), index)}
          >
            ×
          </Button>
        </div>
      ))}
      <Button onClick={() => edit([...items, create()], items.length)}>Add {noun}</Button>
    </div>
  );
}
