import type { Run } from '../../run.js';
import { isActive } from '../../status.js';
import { ask, Refusal, request } from '../server/api.js';
import { ServerStatus } from '../server/status.js';
import { moment } from '../ui/format.js';
import { type Loading, useAction, useLoad } from '../ui/hooks.js';
import { Button, Heading, Problem } from '../ui/layout.js';
import { Loaded } from '../ui/loaded.js';
import { Outcome } from './outcome.js';
import { Badge, Progress } from './progress.js';

/** A run that has ended can still be resumed or deleted from elsewhere. */
const refreshOf = (run?: Run): number => (run && isActive(run) ? 700 : 3000);

const isGone = (error?: Error): boolean => error instanceof Refusal && error.status === 404;

const Deleted = ({ run }: { run: Run }) => (
  <Heading title={run.name}>
    This run has been deleted. <a href="#/runs">See the other runs.</a>
  </Heading>
);

function RunView({ run, loading }: { run: Run; loading: Loading<Run> }) {
  const action = useAction();
  const post = (verb: string): void =>
    action.start(() => request(`runs/${run.id}/${verb}`, { method: 'POST' }).then(loading.reload));

  async function remove(): Promise<void> {
    if (!confirm(`Delete "${run.name}" and its results for good?`)) return;
    await request(`runs/${run.id}`, { method: 'DELETE' });
    location.hash = '#/runs';
  }

  const lost = loading.error && 'The connection is lost. Trying again…';
  return (
    <div>
      <div class="titlebar">
        <Heading title={run.name}>
          <span class="facts">
            <span role="status">
              <Badge run={run} />
            </span>
            {run.published ? 'Published' : 'Submitted'} {moment(run.createdAt)}
            {run.grownFrom && <a href={`#/runs/${run.grownFrom}`}>Grown from an earlier run</a>}
          </span>
        </Heading>
        <div class="actions">
          {run.status !== 'done' && (
            <Button
              key="pause"
              kind={isActive(run) ? undefined : 'primary'}
              onClick={() => post(isActive(run) ? 'cancel' : 'resume')}
            >
              {isActive(run) ? 'Cancel the run' : 'Resume the run'}
            </Button>
          )}
          <a class="button" href={`#/new/${run.id}`}>
            Edit as a new study
          </a>
          <Button key="delete" kind="danger" onClick={() => action.start(remove)}>
            Delete
          </Button>
        </div>
      </div>
      {isActive(run) && <ServerStatus />}
      <div class="stack">
        <Problem>{action.error?.message ?? lost ?? run.error}</Problem>
        {run.status !== 'done' && <Progress run={run} />}
        <Outcome run={run} />
      </div>
    </div>
  );
}

export function RunScreen({ id }: { id: string }) {
  const loading = useLoad((signal) => ask<Run>(`runs/${id}`, { signal }), [], refreshOf);
  return (
    <Loaded
      from={loading}
      show={(run) =>
        isGone(loading.error) ? <Deleted run={run} /> : <RunView run={run} loading={loading} />
      }
    />
  );
}
