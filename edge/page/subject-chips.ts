import type { Catalog } from '../components.js';
import { button, fill, h } from './dom.js';
import type { Draft, Fields } from './draft.js';
import { announce } from './editable-list.js';
import { group } from './fields.js';
import { inWords } from './format.js';

const HINTS = {
  market: 'Each is one flight with its fares and its demand.',
  network: 'Each is a set of legs whose seats several markets share. A study takes markets or networks.',
};

/** The built-in markets or networks to tick, and a button that adds one from a file. */
export function subjectChips(noun: 'market' | 'network', draft: Draft, catalog: Catalog): HTMLElement {
  const list = `${noun}s` as const;
  const known = [...catalog[list], ...draft[list].filter((subject) => typeof subject !== 'string')];
  const chips = h('div', { class: 'chips' });
  const unreadable = h('p', { class: 'problem', role: 'alert' });
  function addChip(subject: string | Fields): void {
    const box = h('input', { type: 'checkbox', checked: draft[list].includes(subject) });
    box.addEventListener('input', () => {
      draft[list] = known.filter((each) => (each === subject ? box.checked : draft[list].includes(each)));
    });
    const name = typeof subject === 'string' ? subject : String(subject.name ?? 'unnamed');
    chips.append(h('label', { class: 'chip' }, box, name));
  }
  known.forEach(addChip);

  const file = h('input', {
    type: 'file',
    accept: '.json',
    hidden: true,
    'aria-label': `${inWords(noun)} file`,
  });
  file.addEventListener('change', async () => {
    const [chosen] = file.files!;
    try {
      const subject: Fields = { ...JSON.parse(await chosen.text()) };
      known.push(subject);
      draft[list].push(subject);
      addChip(subject);
      fill(unreadable);
      announce(chips);
    } catch {
      fill(
        unreadable,
        `${chosen.name} is not JSON in UTF-8. A ${noun} in YAML can go into the study's text.`,
      );
    }
    file.value = '';
  });
  const add = button(`Add ${noun} file`, () => file.click());
  return group(inWords(list), list, HINTS[noun], chips, file, add, unreadable);
}
