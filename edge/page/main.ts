import { bookingsView } from './analyst/view.js';
import { button, fill, h, heading, type View } from './dom.js';
import { estimateView } from './estimate.js';
import { newStudyView } from './new-study.js';
import { runListView } from './run-list.js';
import { runView } from './run.js';

/** The first that matches. Each names the link in the navigation that stands for it. */
const ROUTES: [RegExp, View, string][] = [
  [/^#\/runs\/([\w-]+)$/, runView, '#/runs'],
  [/^#\/runs$/, runListView, '#/runs'],
  [/^#\/bookings$/, bookingsView, '#/bookings'],
  [/^#\/estimate$/, estimateView, '#/estimate'],
  [/^#\/new\/([\w-]+)$/, newStudyView, '#/'],
  [/^/, newStudyView, '#/'],
];

const main = document.querySelector('main')!;
let current: AbortController | undefined;

async function navigate(): Promise<void> {
  const isFirst = !current;
  current?.abort();
  const { signal } = (current = new AbortController());
  const [pattern, view, section] = ROUTES.find(([each]) => each.test(location.hash))!;
  for (const link of document.querySelectorAll('nav a'))
    link.ariaCurrent = link.getAttribute('href') === section ? 'page' : null;

  const content = await view(signal, pattern.exec(location.hash)![1] ?? '').catch((error: Error) => [
    heading('This cannot be shown', error.message),
    h('div', {}, button('Try again', navigate)),
  ]);
  if (signal.aborted) return;
  fill(main, ...content);
  const title = main.querySelector('h1')!;
  document.title = `${title.textContent} · fareloop`;
  if (isFirst) return;
  // So that the keyboard and a screen reader go on from the top of the new view.
  title.focus({ preventScroll: true });
  scrollTo(0, 0);
}

addEventListener('hashchange', navigate);
void navigate();
