import type { Summary } from '../../experiments/summary.js';
import type { Run } from '../run.js';
import { isActive } from '../status.js';
import { artifact, ask, follow, request } from './api.js';
import { downloadsCard, type Guard, reportFrame } from './artifacts.js';
import { button, fill, h, heading, type View } from './dom.js';
import { count, duration, moment } from './format.js';
import { serverStatus } from './readiness.js';
import { type Chosen, resultsCard } from './results.js';
import { badge, describeOutlook, describeProgress } from './run-list.js';

const PARTIAL_MILLISECONDS = 10_000;

export const runView: View = async (signal, id) => {
  const first = await ask<Run>(`runs/${id}`);
  const status = h('span', { role: 'status' });
  const facts = h('span');
  const bar = h('progress', { 'aria-label': 'Work done' });
  const figures = h('p');
  const progress = h('section', { class: 'card progress' }, figures, bar);
  const problem = h('p', { class: 'problem', role: 'alert' });
  const outcome = h('div', { class: 'stack' });
  const warn = (message: string): void => fill(problem, message);
  const guard: Guard = (action) => () => void action().catch((error: Error) => warn(error.message));
  const cancel = button(
    'Cancel the run',
    guard(() => request(`runs/${id}/cancel`, { method: 'POST' })),
  );
  const resume = button('Resume the run', guard(goOn), { class: 'primary' });
  const server = serverStatus(signal);
  const chosen: Chosen = {};
  let latest = first;
  let shown = 0;
  const again = h('a', { class: 'button', href: `#/new/${id}` }, 'Edit as a new study');
  const origin = `${first.published ? 'Published' : 'Submitted'} ${moment(first.createdAt)}`;

  async function remove(): Promise<void> {
    if (!confirm(`Delete "${first.name}" and its results for good?`)) return;
    await request(`runs/${id}`, { method: 'DELETE' });
    location.hash = '#/runs';
  }

  async function goOn(): Promise<void> {
    show(await ask<Run>(`runs/${id}/resume`, { method: 'POST' }));
    cancel.focus();
    void follow(id, signal, show, warn);
  }

  async function showPartialResults(): Promise<void> {
    const {
      status: now,
      progress: { done, total },
    } = latest;
    // Drawing anew would take a list from under the hand that has opened it.
    if (now === 'done' || done === shown || outcome.querySelector('select:focus')) return;
    shown = done;
    const summary = await ask<Summary>(`runs/${id}/results`, { signal }).catch(() => null);
    if (!summary?.results.length || latest.status === 'done') return;
    const basis = `${summary.provenance.simulations.toLocaleString('en')} of ${count(total, 'simulation')}`;
    const notice = `From ${basis}. Markets and volumes that have not had their turn are missing, and the figures will move.`;
    fill(outcome, resultsCard(summary, chosen, 'Partial results', notice));
  }

  async function showResults(run: Run): Promise<void> {
    const summary: Summary = await (await artifact(run, 'summary.json')).json();
    const { seconds, backend } = summary.provenance;
    fill(facts, `${origin} · ${describeProgress(run)} in ${duration(seconds)} on ${backend}`);
    fill(outcome, resultsCard(summary, chosen), downloadsCard(run, guard));
    outcome.append(await reportFrame(run));
  }

  function show(run: Run): void {
    latest = run;
    if (status.textContent !== run.status) fill(status, badge(run));
    fill(facts, origin);
    fill(figures, h('strong', {}, describeProgress(run)), h('span', {}, describeOutlook(run)));
    fill(problem, run.error);
    bar.value = run.shareDone ?? run.progress.done / run.progress.total;
    progress.hidden = run.status === 'done';
    progress.classList.toggle('ended', !isActive(run));
    if (!isActive(run) && document.activeElement === cancel) again.focus();
    cancel.hidden = server.hidden = !isActive(run);
    resume.hidden = isActive(run) || run.status === 'done';
    if (run.status === 'done') guard(() => showResults(run))();
    else if (shown === 0 || !isActive(run)) void showPartialResults();
  }

  const refreshing = setInterval(showPartialResults, PARTIAL_MILLISECONDS);
  signal.addEventListener('abort', () => clearInterval(refreshing));
  show(first);
  if (isActive(first)) void follow(id, signal, show, warn);
  return [
    h(
      'div',
      { class: 'titlebar' },
      heading(first.name, h('span', { class: 'facts' }, status, facts)),
      h(
        'div',
        { class: 'actions' },
        cancel,
        resume,
        again,
        button('Delete', guard(remove), { class: 'danger' }),
      ),
    ),
    server,
    h('div', { class: 'stack' }, problem, progress, outcome),
  ];
};
