import type { Run, RunPage } from '../run.js';
import { isActive } from '../status.js';
import { ask } from './api.js';
import { button, debounced, fill, h, heading, type View } from './dom.js';
import { field } from './fields.js';
import { count, duration, moment } from './format.js';
import { serverStatus } from './readiness.js';

const REFRESH_MILLISECONDS = 2000;

export const badge = ({ status }: Run): HTMLElement => h('span', { class: `badge ${status}` }, status);

export const describeProgress = ({ status, progress: { done, total } }: Run): string =>
  (status === 'done' ? '' : `${done.toLocaleString('en')} of `) + count(total, 'simulation');

export function describeOutlook({ status, progress: { done, total }, secondsLeft }: Run): string {
  if (status === 'queued') return 'waiting for its turn';
  if (status !== 'running') return '';
  if (done === total) return 'drawing the report';
  return secondsLeft === undefined ? '' : `about ${duration(secondsLeft)} left`;
}

/** Apart from the link, so that an update does not take the focus from it. */
const details = (run: Run): HTMLElement[] => [
  h('strong', {}, run.name),
  h('span', { class: 'count' }, describeProgress(run), h('small', {}, describeOutlook(run))),
  h('time', { datetime: run.createdAt }, moment(run.createdAt)),
  badge(run),
];

export const runListView: View = async (signal) => {
  const search = h('input', { type: 'search', maxlength: 200 });
  const list = h('ul', { class: 'runs' });
  const note = h('p', { class: 'hint', role: 'status' });
  const more = button('Show older runs', () => load(next).then((links) => links[0]?.focus(), warn));
  const warn = (error: Error): void => fill(note, error.message);
  const active = new Map<string, HTMLElement>();
  let next: string | null = null;

  async function load(cursor: string | null, latest = signal): Promise<HTMLElement[]> {
    const query = new URLSearchParams({ search: search.value, ...(cursor && { cursor }) });
    const page = await ask<RunPage>(`runs?${query}`, { signal: latest });
    if (!cursor) {
      fill(list);
      active.clear();
    }
    const links = page.runs.map((run) => {
      const link = h('a', { href: `#/runs/${run.id}` }, ...details(run));
      if (isActive(run)) active.set(run.id, link);
      return link;
    });
    list.append(...links.map((link) => h('li', {}, link)));
    next = page.next;
    more.hidden = !next;
    if (list.hasChildNodes()) fill(note);
    else if (search.value) fill(note, 'No run has such a name.');
    else fill(note, 'There are no runs yet. ', h('a', { href: '#/' }, 'Start a study.'));
    return links;
  }

  async function refresh(): Promise<void> {
    for (const [id, link] of active) {
      const run = await ask<Run>(`runs/${id}`, { signal }).catch(() => null);
      if (!run) continue;
      fill(link, ...details(run));
      if (!isActive(run)) active.delete(id);
    }
    if (!signal.aborted) setTimeout(refresh, REFRESH_MILLISECONDS);
  }

  await load(null);
  setTimeout(refresh, REFRESH_MILLISECONDS);
  search.addEventListener(
    'input',
    debounced((latest) => load(null, latest).catch((error: Error) => latest.aborted || warn(error))),
  );
  return [
    heading('Runs'),
    serverStatus(signal),
    h('div', { class: 'stack' }, field('Find by name', 'search', search), list, note, h('div', {}, more)),
  ];
};
