import { useState } from 'hono/jsx/dom';
import type { Run, RunPage } from '../../run.js';
import { ask } from '../server/api.js';
import { ServerStatus } from '../server/status.js';
import { Field, valueOf } from '../ui/field.js';
import { moment } from '../ui/format.js';
import { pause, useLoad } from '../ui/hooks.js';
import { Button, Heading, Problem } from '../ui/layout.js';
import { Badge, describeOutlook, describeProgress } from './progress.js';

const REFRESH_MILLISECONDS = 2000;
const RUNS_AT_A_TIME = 20;
const LARGEST_PAGE = 100;

/** The whole list is read anew each time, so it shows what other tabs did, and no run twice. */
async function newestRuns(search: string, wanted: number, signal: AbortSignal) {
  if (search) await pause(signal);
  const runs: Run[] = [];
  let cursor: string | null = null;
  do {
    const limit = String(Math.min(LARGEST_PAGE, wanted - runs.length));
    const query = new URLSearchParams({ search, limit, ...(cursor && { cursor }) });
    const page: RunPage = await ask(`runs?${query}`, { signal });
    runs.push(...page.runs);
    cursor = page.next;
  } while (cursor && runs.length < wanted);
  return { runs, search, hasOlder: cursor !== null };
}

const RunLink = ({ run }: { run: Run }) => (
  <a href={`#/runs/${run.id}`}>
    <strong>{run.name}</strong>
    <span class="count">
      {describeProgress(run)}
      <small>{describeOutlook(run)}</small>
    </span>
    <time datetime={run.createdAt}>{moment(run.createdAt)}</time>
    <Badge run={run} />
  </a>
);

function NoRuns({ search }: { search: string }) {
  if (search) return <span>No run has such a name.</span>;
  return (
    <span>
      There are no runs yet. <a href="#/study">Start a study.</a>
    </span>
  );
}

export function RunListScreen() {
  const [search, setSearch] = useState('');
  const [wanted, setWanted] = useState(RUNS_AT_A_TIME);
  const { value: list, error } = useLoad(
    (signal) => newestRuns(search.trim(), wanted, signal),
    [search, wanted],
    () => REFRESH_MILLISECONDS,
  );
  return (
    <div>
      <Heading title="Runs" />
      <ServerStatus />
      <div class="stack">
        <Field
          label="Find by name"
          control={(ties) => (
            <input {...ties} type="search" maxlength={200} onInput={(event) => setSearch(valueOf(event))} />
          )}
        />
        <Problem>{error?.message}</Problem>
        <ul class="runs">
          {list?.runs.map((run) => (
            <li key={run.id}>
              <RunLink run={run} />
            </li>
          ))}
        </ul>
        <p class="hint" role="status">
          {list?.runs.length === 0 && <NoRuns search={list.search} />}
        </p>
        {list?.hasOlder && (
          <div>
            <Button onClick={() => setWanted(list.runs.length + RUNS_AT_A_TIME)}>Show older runs</Button>
          </div>
        )}
      </div>
    </div>
  );
}
