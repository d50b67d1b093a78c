import type { Run } from '../run.js';
import { artifact } from './api.js';
import { button, card, h, save } from './dom.js';
import { fileSize } from './format.js';
import { sandboxedFrame } from './frame.js';

/** Runs an action, and shows its failure. */
export type Guard = (action: () => Promise<unknown>) => () => void;

export function downloadsCard(run: Run, guard: Guard): HTMLElement {
  const items = run.artifacts
    .toSorted((a, b) => Number(a.name.includes('/')) - Number(b.name.includes('/')))
    .map(({ name, bytes }) => {
      const download = async () => save(name.split('/').at(-1)!, await (await artifact(run, name)).blob());
      return h('li', {}, button(name, guard(download), { class: 'link' }), h('small', {}, fileSize(bytes)));
    });
  return card('Downloads', h('ul', { class: 'downloads' }, ...items));
}

/** A link to the report could not carry the token. */
export const reportFrame = async (run: Run): Promise<HTMLElement> =>
  h(
    'section',
    { class: 'card report' },
    sandboxedFrame('Report', await (await artifact(run, 'report.html')).text()),
  );
