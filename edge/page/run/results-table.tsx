import type { Interval } from '../../../experiments/statistics/intervals.js';
import type { Result, Summary } from '../../../experiments/summary.js';
import { ESTIMATOR_DESCRIPTIONS } from '../../descriptions.js';
import { decimal, inWords } from '../ui/format.js';
import { Hint, Notice } from '../ui/layout.js';
import { Table } from '../ui/table.js';
import { IntervalCell, scaleOf } from './interval-cell.js';
import { MEASURES } from './measures.js';

type Study = Summary['study'];

/** What the estimator behind a label is. */
const titleOf = ({ estimators }: Study, label: string): string | undefined =>
  ESTIMATOR_DESCRIPTIONS[estimators.find((choice) => choice.label === label)?.type ?? label]?.title;

const lacksBounds = (interval?: Interval | null): boolean => interval?.low === null;

const whyNoInterval = ({ replications }: Study): string =>
  replications === 1
    ? 'One replication gives no interval. Add replications to get one.'
    : 'A figure with “no interval” rests on too few replications: they differ so much that its 95% interval has no bounds. More replications give one.';

/** Rivals that are swept have a column. */
function describeRivals({ competitions, rivals }: Study, swept: readonly string[]): string {
  if (!competitions || swept.includes('rivals')) return '';
  if (rivals === undefined) return 'Each estimator meets itself.';
  return `The rivals run ${typeof rivals === 'object' && 'label' in rivals ? rivals.label : rivals}.`;
}

export function ResultsTable({ results, study }: { results: Result[]; study: Study }) {
  const swept = [study.sweep ?? []].flat().map(({ setting }) => setting);
  const measures = MEASURES.filter(({ of }) => results.some(of));
  const scales = measures.map(({ of, ideal }) => scaleOf(results.map(of), ideal));
  const columns = ['Estimator', ...swept.map(inWords), ...measures.map(({ title }) => title), 'Load factor'];
  return (
    <div class="stack">
      <Table label="Results" columns={columns}>
        {results.map((result) => (
          <tr>
            <th scope="row">
              {result.estimator}
              <small>{titleOf(study, result.estimator)}</small>
            </th>
            {swept.map((setting) => (
              <td data-label={inWords(setting)}>
                {String((result.swept ? result.swept[setting] : result.sweep) ?? '–')}
              </td>
            ))}
            {measures.map(({ title, of, write }, at) => (
              <IntervalCell label={title} interval={of(result)} scale={scales[at]} write={write} />
            ))}
            <td data-label="Load factor">{decimal(result.loadFactor)}</td>
          </tr>
        ))}
      </Table>
      {measures.some(({ of }) => results.map(of).some(lacksBounds)) && (
        <Notice>{whyNoInterval(study)}</Notice>
      )}
      <Hint>
        Means with 95% intervals. {measures.map(({ key }) => key).join(' ')} {describeRivals(study, swept)}
      </Hint>
    </div>
  );
}
