import { LONG_SECONDS } from '../../experiments/duration.js';
import type { StudySize } from '../../experiments/plan.js';
import type { Catalog } from '../components.js';
import type { Run } from '../run.js';
import { ask, Refusal } from './api.js';
import { button, card, debounced, fill, h, heading, type View } from './dom.js';
import { checkVolumes, type Draft, type Fields, toDraft, toStudy } from './draft.js';
import { describeIssues, field, focusFirstIssue, showIssues } from './fields.js';
import { duration, fileSize } from './format.js';
import { serverStatus } from './readiness.js';
import { studyForm } from './study-form.js';

const FIRST_CHOICE = 'quick';
const LEAD =
  'Let demand estimators steer a flight’s fares, and measure their error against the best possible and in revenue lost.';

const LONG = 'This is a long study. It can be cancelled and resumed, and shows results as it goes.';

function presets(catalog: Catalog, chosen: unknown, choose: (study: Fields) => void): HTMLElement {
  const tiles = catalog.studies.map((study) => {
    return h(
      'label',
      { class: 'tile' },
      h('input', {
        type: 'radio',
        name: 'preset',
        checked: study.name === chosen,
        oninput: () => choose(study),
      }),
      h('strong', {}, String(study.name)),
      h('span', {}, catalog.descriptions.studies[String(study.name)]),
    );
  });
  return h(
    'fieldset',
    { class: 'presets' },
    h('legend', {}, 'Start from a built-in study'),
    h('div', {}, ...tiles),
  );
}

function describeSize(size?: StudySize): HTMLElement[] {
  const figures = {
    Simulations: size?.simulations.toLocaleString('en'),
    'Time on one core': size && `about ${duration(size.seconds)}`,
    'Memory for each': size && fileSize(size.largest.bytes),
  };
  return Object.entries(figures).map(([name, value]) =>
    h('div', {}, h('dt', {}, name), h('dd', {}, value ?? '–')),
  );
}

/** `crypto.randomUUID` is missing on a page that is served over plain HTTP. */
const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** With an id, it starts from the study of that run. */
export const newStudyView: View = async (signal, id) => {
  const catalog = await ask<Catalog>('catalog');
  const first = id
    ? await ask<Fields>(`runs/${id}/study`)
    : catalog.studies.find(({ name }) => name === FIRST_CHOICE)!;
  const editor = h('div', { class: 'stack' });
  const size = h('dl', { 'aria-live': 'polite' }, ...describeSize());
  const long = h('p', { class: 'notice', role: 'status', hidden: true }, LONG);
  const problem = h('p', { class: 'problem', role: 'alert' });
  const toggle = button('', () => (text ? editForm(draft) : editText()));
  let draft: Draft;
  let text: HTMLTextAreaElement | undefined;
  // A second click on the same study finds the first run.
  let key = newKey();

  function editForm(next: Draft): void {
    [draft, text, toggle.textContent] = [next, undefined, 'Edit as text'];
    fill(editor, ...studyForm(draft, catalog));
    changed();
  }

  function editText(): void {
    text = h('textarea', { rows: 26, spellcheck: 'false' }, JSON.stringify(toStudy(draft), null, 2));
    toggle.textContent = 'Discard the text';
    fill(editor, card('Study', field('JSON or YAML', 'text', text, 'Takes every field of a study file.')));
    text.focus();
    changed();
  }

  async function send<Answer>(path: string, init: RequestInit): Promise<Answer> {
    if (!text) checkVolumes(draft);
    return ask<Answer>(path, {
      method: 'POST',
      body: text?.value ?? JSON.stringify(toStudy(draft)),
      ...init,
    });
  }

  function refuse({ issues, status }: Refusal): void {
    const atText = text && (status === 400 || status === 422);
    const left = showIssues(editor, atText ? [{ field: 'text', message: describeIssues(issues) }] : issues);
    fill(problem, describeIssues(left) || 'Correct the marked fields first.');
  }

  function showSize(measured?: StudySize): void {
    fill(size, ...describeSize(measured));
    long.hidden = (measured?.seconds ?? 0) < LONG_SECONDS;
  }

  const measure = debounced(async (latest) => {
    try {
      showSize(await send<StudySize>('sizes', { signal: latest }));
      showIssues(editor, []);
      fill(problem);
    } catch (error) {
      if (latest.aborted) return;
      showSize();
      refuse(error as Refusal);
    }
  });

  function changed(): void {
    key = newKey();
    measure();
  }

  async function start(event: Event): Promise<void> {
    event.preventDefault();
    try {
      const run = await send<Run>('runs', { headers: { 'Idempotency-Key': key } });
      if (!signal.aborted) location.hash = `#/runs/${run.id}`;
    } catch (error) {
      refuse(error as Refusal);
      focusFirstIssue(editor);
    }
  }

  editForm(toDraft(first, catalog.defaults));
  const panel = h(
    'aside',
    { class: 'card launch' },
    h('h2', {}, 'Size'),
    size,
    problem,
    long,
    h('div', { class: 'actions' }, h('button', { class: 'primary' }, 'Start the run'), toggle),
  );
  return [
    heading('New study', LEAD),
    serverStatus(signal),
    presets(catalog, id ? null : FIRST_CHOICE, (study) => editForm(toDraft(study, catalog.defaults))),
    h('form', { class: 'split', novalidate: true, oninput: changed, onsubmit: start }, editor, panel),
  ];
};
