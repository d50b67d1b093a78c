/* Errors are shown at the fields that they are about. A field names its `data-path` as the server's errors do. */
import { createContext, useContext, useRef, useState } from 'hono/jsx/dom';
import type { InputIssue } from '../../../engine/support/input-error.js';
import { useTask } from './hooks.js';

/** The messages at each path. */
type Marks = ReadonlyMap<string, string>;

export const MarksContext = createContext<Marks>(new Map());

export const useMark = (path?: string): string | undefined => useContext(MarksContext).get(path ?? '');

export const describeIssues = (issues: readonly InputIssue[]): string =>
  issues.map(({ field, message }) => (field ? `${field}: ${message}` : message)).join('\n');

const covers = (path: string, field: string): boolean =>
  field === path || field.startsWith(`${path}.`) || field.startsWith(`${path}[`);

/** Lays each issue at the innermost of `paths` that covers it. */
function place(issues: readonly InputIssue[], paths: readonly string[]) {
  const innermostFirst = paths.toSorted((a, b) => b.length - a.length);
  const marks = new Map<string, string>();
  const unplaced: InputIssue[] = [];
  for (const issue of issues) {
    const path = innermostFirst.find((each) => covers(each, issue.field));
    if (path === undefined) {
      unplaced.push(issue);
      continue;
    }
    const rest = issue.field.slice(path.length).replace(/^(\[\d+\])?\.?/, '');
    const line = describeIssues([{ ...issue, field: rest }]);
    marks.set(path, marks.has(path) ? `${marks.get(path)}\n${line}` : line);
  }
  return { marks, unplaced };
}

function focusFirstMark(form: HTMLElement): void {
  const marked = form.querySelector('.error:not(:empty)')?.parentElement;
  if (!marked) return;
  for (const fold of form.querySelectorAll('details')) fold.open ||= fold.contains(marked);
  marked.querySelector<HTMLElement>('input:not([hidden]), select, textarea, button')?.focus();
  marked.scrollIntoView({ block: 'center' });
}

/** The errors of a form. Give the form `ref`, and its fields `marks` through `MarksContext`. */
export function useIssues() {
  const ref = useRef<HTMLFormElement>(null);
  const [state, setState] = useState({ ...place([], []), focus: false });
  useTask(() => state.focus && focusFirstMark(ref.current!), [state]);

  function show(issues: readonly InputIssue[], { focus = false } = {}): void {
    const places = ref.current?.querySelectorAll<HTMLElement>('[data-path]') ?? [];
    const paths = Array.from(places, ({ dataset }) => dataset.path!);
    setState({ ...place(issues, paths), focus: focus && paths.length > 0 });
  }

  const { marks, unplaced } = state;
  const summary = describeIssues(unplaced) || (marks.size > 0 ? 'Correct the marked fields first.' : '');
  return { ref, marks, summary, show };
}
