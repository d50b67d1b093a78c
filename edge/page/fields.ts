import type { InputIssue } from '../../engine/support/input-error.js';
import { type Child, fill, h } from './dom.js';

let lastId = 0;
const newId = (): string => `field-${++lastId}`;

/** `path` is the field as the server's errors name it. */
export function field(label: string, path: string, control: HTMLElement, hint?: string): HTMLElement {
  const [hintId, errorId] = [newId(), newId()];
  control.id = newId();
  control.setAttribute('aria-describedby', hint ? `${errorId} ${hintId}` : errorId);
  return h(
    'div',
    { class: 'field', 'data-path': path },
    h('label', { for: control.id }, label),
    control,
    h('p', { class: 'error', id: errorId }),
    hint && h('p', { class: 'hint', id: hintId }, hint),
  );
}

/** Takes the errors below `path` that no field inside it does. */
export function group(legend: string, path: string, hint: string, ...children: Child[]): HTMLElement {
  const id = newId();
  return h(
    'fieldset',
    { 'data-path': path, 'aria-describedby': id },
    h('legend', {}, legend),
    h('p', { class: 'hint' }, hint),
    ...children,
    h('p', { class: 'error', id }),
  );
}

/** What is not a number stays text, for the server to say so at the field. */
export const toNumber = (text: string): number | string | undefined =>
  text.trim() === '' ? undefined : Number.isFinite(Number(text)) ? Number(text) : text;

export function textInput(
  value: unknown,
  change: (text: string) => unknown,
  placeholder?: unknown,
): HTMLInputElement {
  const input = h('input', {
    value: String(value ?? ''),
    placeholder: String(placeholder ?? ''),
    autocomplete: 'off',
    spellcheck: 'false',
  });
  input.addEventListener('input', () => change(input.value));
  return input;
}

export function numberInput(
  value: unknown,
  change: (value: number | string | undefined) => unknown,
  placeholder?: unknown,
): HTMLInputElement {
  const input = textInput(value, (text) => change(toNumber(text)), placeholder);
  input.inputMode = 'decimal';
  return input;
}

export function select(
  choices: readonly string[],
  value: unknown,
  change: (choice: string) => unknown = () => {},
  labelOf = (choice: string): string => choice,
): HTMLSelectElement {
  const element = h(
    'select',
    {},
    ...choices.map((choice) => h('option', { value: choice, selected: choice === value }, labelOf(choice))),
  );
  // Before the form hears of it.
  element.addEventListener('input', () => change(element.value));
  return element;
}

const covers = (path: string, name: string): boolean =>
  name === path || name.startsWith(`${path}.`) || name.startsWith(`${path}[`);

/** Shows each issue at the innermost visible field that covers it, and answers with those that have none. */
export function showIssues(form: HTMLElement, issues: readonly InputIssue[]): InputIssue[] {
  const places = [...form.querySelectorAll<HTMLElement>('[data-path]')];
  const placeOf = (issue: InputIssue) => places.findLast((place) => covers(place.dataset.path!, issue.field));
  for (const place of places) {
    const own = issues.filter((issue) => placeOf(issue) === place);
    const lines = own.map(({ field: name, message }) =>
      [name.slice(place.dataset.path!.length).replace(/^(\[\d+\])?\.?/, ''), message]
        .filter(Boolean)
        .join(': '),
    );
    fill(place.querySelector(':scope > .error')!, lines.join('\n'));
    place
      .querySelector(':scope > :is(input, select, textarea)')
      ?.setAttribute('aria-invalid', String(own.length > 0));
  }
  return issues.filter((issue) => !placeOf(issue));
}

export function focusFirstIssue(form: HTMLElement): void {
  const place = form.querySelector('.error:not(:empty)')?.parentElement;
  place?.querySelector<HTMLElement>('input, select, textarea, button')?.focus();
}

export const describeIssues = (issues: readonly InputIssue[]): string =>
  issues.map(({ field: name, message }) => (name ? `${name}: ${message}` : message)).join('\n');
