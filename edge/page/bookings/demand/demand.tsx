import { useState } from 'hono/jsx/dom';
import type { Catalog } from '../../../components.js';
import { askCatalog, titleOf } from '../../server/catalog.js';
import type { Fields } from '../../ui/document.js';
import { ChoiceField } from '../../ui/field.js';
import { FileButton, readFields } from '../../ui/files.js';
import { useAction, useLoad } from '../../ui/hooks.js';
import { Button, Hint, Problem } from '../../ui/layout.js';
import { nameOfSubject } from '../../study/draft.js';
import { type Desk, marketsOf } from '../desk.js';
import { describeFailure, useWording } from '../words.js';
import { type Backtested, Backtest, backtest } from './backtest.js';
import { Estimate, estimate, type Estimated } from './estimate.js';
import { hasHistory, type Subject, subjectOf } from './subject.js';

/** The default of `forecast`. */
const FIRST_ESTIMATOR = 'blend';

/** A market's description: built in, from a file, or fitted to the history if undefined. */
type Description = string | Fields | undefined;

function Tools({ desk, catalog }: { desk: Desk; catalog: Catalog }) {
  const say = useWording();
  const markets = marketsOf(desk);
  const [chosen, setMarket] = useState('');
  const [description, setDescription] = useState<Description>(undefined);
  const [estimator, setEstimator] = useState(FIRST_ESTIMATOR);
  const [result, setResult] = useState<Estimated | Backtested | undefined>(undefined);
  const action = useAction();
  const market = markets.includes(chosen) ? chosen : (markets[0] ?? '');

  const start = (work: (subject: Subject, signal: AbortSignal) => Promise<Estimated | Backtested>): void =>
    action.start(async (signal) => setResult(await work(subjectOf(desk, market), signal)));

  return (
    <div class="stack">
      <Hint>
        {say(
          'The customers behind the bookings, the bid prices of a new departure, and how good past forecasts were.',
        )}
      </Hint>
      <div class="fields wide">
        {markets.length > 0 && (
          <ChoiceField key="market" label="Market" choices={markets} value={market} onChange={setMarket} />
        )}
        <ChoiceField
          key="estimator"
          label="Estimator"
          choices={Object.keys(catalog.estimators)}
          value={estimator}
          nameOf={(type) => titleOf(type, catalog)}
          onChange={setEstimator}
        />
        <ChoiceField
          key="description"
          label="Start from"
          choices={[undefined, ...catalog.markets]}
          value={description}
          nameOf={(each) =>
            each === undefined ? 'a fit to this history' : `the market ${nameOfSubject(each)}`
          }
          onChange={setDescription}
        />
      </div>
      <div class="actions">
        <Button onClick={() => start((subject, signal) => estimate(subject, estimator, description, signal))}>
          Estimate demand
        </Button>
        <Button onClick={() => start((subject, signal) => backtest(subject, estimator, signal))}>
          Backtest
        </Button>
        <FileButton
          label="Start from a market file"
          onFile={(file) => action.start(async () => setDescription(await readFields(file)))}
        />
      </div>
      {action.busy && <progress aria-label="Working" />}
      <Problem>{action.error && say(describeFailure(action.error, 'The history'))}</Problem>
      {result && ('scores' in result ? <Backtest {...result} /> : <Estimate {...result} />)}
    </div>
  );
}

/** A closer look at one market. A ready history needs no forecast first. */
export function Demand({ desk }: { desk: Desk }) {
  const { value: catalog, error } = useLoad(askCatalog, []);
  return (
    <details class="card" hidden={!hasHistory(desk)}>
      <summary>
        <h2>Estimate and backtest</h2>
      </summary>
      {catalog ? (
        // A result goes with the history that it was made of.
        <Tools
          key={(desk.layout.kind === 'history' ? desk.upload : desk.last)?.stamp}
          desk={desk}
          catalog={catalog}
        />
      ) : (
        <Problem>{error?.message}</Problem>
      )}
    </details>
  );
}
