import { type Child, useState } from 'hono/jsx/dom';
import { count } from './format.js';
import { Button } from './layout.js';

const GROWTH = 5;

/** The first items of a long list, and a button that shows more of them. */
export function useFirst<Item>(items: readonly Item[], atFirst: number, noun: string): [Item[], Child] {
  const [length, setLength] = useState(atFirst);
  const button = items.length > length && (
    <Button kind="link" onClick={() => setLength(GROWTH * length)}>
      Show more of the {count(items.length, noun)}
    </Button>
  );
  return [items.slice(0, length), button];
}
