import { useMemo, useState } from 'hono/jsx/dom';
import type { Run } from '../../run.js';
import { ask, issuesOf, newKey, refusalOf } from '../server/api.js';
import { TypedField } from '../ui/field.js';
import { useAction } from '../ui/hooks.js';
import { MarksContext, useIssues } from '../ui/issues.js';
import { Hint, Problem } from '../ui/layout.js';
import { NUMBER } from '../ui/notation.js';

/** Starts a run with more replications, which keeps the simulations of this one. */
export function Grow({ run, present }: { run: Run; present: number }) {
  const [replications, setReplications] = useState<unknown>(2 * present);
  const key = useMemo(newKey, [replications]);
  const issues = useIssues();
  const action = useAction((error) => issues.show(issuesOf(error), { focus: true }));

  async function grow(signal: AbortSignal): Promise<void> {
    if (!(Number(replications) > present))
      throw refusalOf([{ field: 'replications', message: `Give more than the present ${present}.` }]);
    const init = {
      method: 'POST',
      body: JSON.stringify({ replications }),
      headers: { 'Idempotency-Key': key },
    };
    const grown = await ask<Run>(`runs/${run.id}/grow`, init);
    if (!signal.aborted) location.hash = `#/runs/${grown.id}`;
  }

  function submit(event: Event): void {
    event.preventDefault();
    action.start(grow);
  }

  return (
    <form class="card" ref={issues.ref} onSubmit={submit}>
      <h2>More replications</h2>
      <Hint>
        This run has {present}. Four times as many make the intervals about half as wide. A new run starts
        from its simulations, and computes only the rest.
      </Hint>
      <div class="grow">
        <MarksContext.Provider value={issues.marks}>
          <TypedField
            label="Replications in all"
            path="replications"
            notation={NUMBER}
            value={replications}
            onChange={setReplications}
          />
        </MarksContext.Provider>
        <button>Add replications</button>
      </div>
      <Problem>{issues.summary}</Problem>
    </form>
  );
}
