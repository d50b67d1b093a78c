import { useState } from 'hono/jsx/dom';
import { useTask } from '../ui/hooks.js';
import type { Desk } from './desk.js';
import { forgetAll, keepAnswer, keepForm, recallLatest } from './memory.js';

/** Outlasts a visit to another screen, with its export. */
let current: Desk | undefined;

export interface KeptDesk {
  desk?: Desk;
  /** The desk as it is now, for work that began earlier. */
  latest(): Desk | undefined;
  set(desk: Desk): void;
  forget(): Promise<void>;
  /** Whether the browser has refused to store it. */
  isUnkept: boolean;
}

/** The desk, which the browser keeps as it changes. */
export function useDesk(): KeptDesk {
  const [desk, setDesk] = useState(current);
  const [isUnkept, setUnkept] = useState(false);

  useTask(async () => {
    const recalled = current ?? (await recallLatest());
    setDesk((current ??= recalled));
  }, []);

  function set(next: Desk): void {
    const isNewAnswer = next.last && next.last !== current?.last;
    setDesk((current = next));
    Promise.all([keepForm(next), isNewAnswer && keepAnswer(next)]).catch(() => setUnkept(true));
  }

  async function forget(): Promise<void> {
    await forgetAll();
    setDesk((current = undefined));
  }

  return { desk, latest: () => current, set, forget, isUnkept };
}
