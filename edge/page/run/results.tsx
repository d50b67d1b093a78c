import { useState } from 'hono/jsx/dom';
import type { Summary } from '../../../experiments/summary.js';
import { ChoiceField } from '../ui/field.js';
import { inWords } from '../ui/format.js';
import { Notice } from '../ui/layout.js';
import { namesIn, POOLED, SCOPES } from './coverage.js';
import { ResultsTable } from './results-table.js';

/** The results of one market and volume, or pooled over them. */
export function Results({ summary: { study, results } }: { summary: Summary }) {
  const [chosen, setChosen] = useState({ market: POOLED, volume: POOLED });
  const shown = results.filter((result) => SCOPES.every((scope) => result[scope] === chosen[scope]));
  // With one name, the pooled row would show the same.
  const filters = SCOPES.filter((scope) => namesIn(results, scope).length > 1);
  return (
    <div class="stack">
      <div class="fields wide">
        {filters.map((scope) => (
          <ChoiceField
            key={scope}
            label={inWords(scope)}
            choices={[POOLED, ...namesIn(results, scope)]}
            value={chosen[scope]}
            onChange={(name) => setChosen({ ...chosen, [scope]: name })}
          />
        ))}
      </div>
      {shown.length > 0 ? (
        <ResultsTable results={shown} study={study} />
      ) : (
        <Notice>
          No simulation of {chosen.market} at the volume {chosen.volume} has finished yet.
        </Notice>
      )}
    </div>
  );
}
