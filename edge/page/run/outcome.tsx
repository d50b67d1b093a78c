import type { Summary } from '../../../experiments/summary.js';
import type { Run } from '../../run.js';
import { isActive } from '../../status.js';
import { ask } from '../server/api.js';
import { count, duration } from '../ui/format.js';
import { useLoad } from '../ui/hooks.js';
import { Card, Hint, Notice, Problem } from '../ui/layout.js';
import { Downloads, Report } from './artifacts.js';
import { describeCoverage } from './coverage.js';
import { Grow } from './grow.js';
import { Results } from './results.js';

const PARTIAL_MILLISECONDS = 5000;

type SummarySoFar = Summary & { partial: boolean };

function describeWork({ provenance: { simulations, seconds, backend } }: Summary): string {
  return `${count(simulations, 'simulation')} in ${duration(seconds)} on ${backend}.`;
}

/** A run's results so far, and its files once it is done. */
export function Outcome({ run }: { run: Run }) {
  const { id, status, progress } = run;
  const { value: summary, error } = useLoad<SummarySoFar | undefined>(
    async (signal) => (progress.done > 0 ? ask(`runs/${id}/results`, { signal }) : undefined),
    [status, progress.done > 0],
    isActive(run) ? () => PARTIAL_MILLISECONDS : undefined,
  );
  const isDone = status === 'done';
  return (
    <div class="stack">
      <Problem>{!isActive(run) && error?.message}</Problem>
      {summary && summary.results.length > 0 && (
        <Card title={summary.partial ? 'Partial results' : 'Results'}>
          {summary.partial ? (
            <Notice>{describeCoverage(summary, progress.total)}</Notice>
          ) : (
            <Hint>{describeWork(summary)}</Hint>
          )}
          <Results summary={summary} />
        </Card>
      )}
      {isDone && summary && <Grow run={run} present={summary.study.replications} />}
      {isDone && <Downloads run={run} />}
      {isDone && <Report run={run} />}
    </div>
  );
}
