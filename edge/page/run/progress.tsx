import type { Run } from '../../run.js';
import { isActive } from '../../status.js';
import { count, duration, whole } from '../ui/format.js';

export const Badge = ({ run: { status } }: { run: Run }) => <span class={`badge ${status}`}>{status}</span>;

export const describeProgress = ({ status, progress: { done, total } }: Run): string =>
  (status === 'done' ? '' : `${whole(done)} of `) + count(total, 'simulation');

function describeTimeLeft({ status, progress: { done, total }, secondsLeft }: Run): string {
  if (status === 'queued') return 'waiting for its turn';
  if (done === total) return 'drawing the report';
  return secondsLeft === undefined ? '' : `about ${duration(secondsLeft)} left`;
}

export function describeOutlook(run: Run): string {
  const { needsMachine, machine, progress } = run;
  if (!isActive(run)) return '';
  if (needsMachine && !machine && progress.done < progress.total) return 'waiting for an attached machine';
  return [machine && `on ${machine}`, describeTimeLeft(run)].filter(Boolean).join(', ');
}

export const Progress = ({ run }: { run: Run }) => (
  <section class={`card progress ${isActive(run) ? '' : 'ended'}`}>
    <p>
      <strong>{describeProgress(run)}</strong>
      <span>{describeOutlook(run)}</span>
    </p>
    <progress aria-label="Work done" value={run.shareDone ?? run.progress.done / run.progress.total} />
  </section>
);
