import type { ImportPreview } from '../../../operations/import/answer.js';
import { Refusal } from '../api.js';
import { button, card, fill, h, heading, type View } from '../dom.js';
import { describeIssues, field, focusFirstIssue, showIssues } from '../fields.js';
import { analyse } from './analysis.js';
import { inPageWords, noticesOf, operate } from './operate.js';
import { download } from './results.js';
import { SAMPLE_FACTS, sampleFile } from './sample.js';
import { previewTable, type Settings, settingsFields } from './settings-form.js';

type Step = (signal: AbortSignal) => Promise<void>;

function dropZone(take: (file: File) => void, ...children: HTMLElement[]): HTMLElement {
  const hover = (over: boolean) => (event: Event) => {
    event.preventDefault();
    zone.classList.toggle('over', over);
  };
  function ondrop(event: Event): void {
    hover(false)(event);
    const file = (event as DragEvent).dataTransfer?.files[0];
    if (file) take(file);
  }
  const zone = h(
    'section',
    { class: 'card drop', ondragover: hover(true), ondragleave: hover(false), ondrop },
    ...children,
  );
  return zone;
}

/** From an export of bookings to a forecast and bid prices. */
export const bookingsView: View = async (leaving) => {
  const form = h('form', { class: 'stack' });
  const problem = h('p', { class: 'problem', role: 'alert' });
  const status = h('p', { class: 'hint', role: 'status' });
  const results = h('div', { class: 'stack' });
  let latest = new AbortController();

  function showRefusal(error: Error): void {
    const issues = error instanceof Refusal ? error.issues : [{ field: '', message: error.message }];
    const atOptions = issues.map(({ field: path, option, message }) => {
      const row = /\.(row \d+)/.exec(path)?.[1];
      return { field: option ?? '', message: inPageWords(row ? `${row}: ${message}` : message) };
    });
    fill(problem, describeIssues(showIssues(form, atOptions)));
    form.querySelector('details:has(.error:not(:empty))')?.setAttribute('open', '');
    focusFirstIssue(form);
    if (problem.textContent) problem.scrollIntoView({ block: 'center' });
  }

  /** Runs a step in place of the one before, and shows its refusal. */
  function guard(step: Step): void {
    latest.abort();
    const signal = AbortSignal.any([leaving, (latest = new AbortController()).signal]);
    showIssues(form, []);
    fill(problem);
    fill(status, 'Working…');
    step(signal).then(
      () => signal.aborted || fill(status),
      (error: Error) => signal.aborted || [fill(status), showRefusal(error)],
    );
  }

  async function open(file: File, signal: AbortSignal, facts?: Settings): Promise<void> {
    fill(form);
    fill(results);
    const { preview, notices } = await operate<ImportPreview>(
      'imports',
      { bookings: file, preview: 'true' },
      signal,
    );
    if (signal.aborted) return;
    const settings: Settings = { ...(preview.proposed as Settings), ...facts };
    const isHistory = preview.kind === 'history';
    form.onsubmit = (event) => {
      event.preventDefault();
      guard((until) => analyse(results, { file, isHistory, settings: { ...settings } }, guard, until));
    };
    fill(
      form,
      card(
        file.name,
        previewTable(preview),
        h('h3', {}, isHistory ? 'This is a history already' : 'Are these the right columns?'),
        ...noticesOf(notices),
        ...settingsFields(preview, settings),
        h(
          'div',
          { class: 'actions' },
          h('button', { class: 'primary' }, 'Forecast'),
          facts && download(file.name, file),
        ),
      ),
    );
  }

  const take = (file: File): void => guard((signal) => open(file, signal));
  const picker: HTMLInputElement = h('input', {
    type: 'file',
    onchange: () => picker.files?.[0] && take(picker.files[0]),
  });
  const trySample = (): void => guard(async (signal) => open(await sampleFile(signal), signal, SAMPLE_FACTS));
  return [
    heading(
      'Your bookings',
      'From an export to a forecast of the departures on sale, and their bid prices. The server keeps no copy.',
    ),
    h(
      'div',
      { class: 'stack' },
      dropZone(
        take,
        field(
          'Drop a file here, or choose one',
          'bookings',
          picker,
          'CSV or .xlsx, with a row for each booking.',
        ),
        h('div', {}, button('Try a sample', trySample)),
      ),
      form,
      problem,
      status,
      results,
    ),
  ];
};
