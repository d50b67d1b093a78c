import { NORMAL_95 } from '../../../../engine/support/normal.js';
import type { MarketEstimate } from '../../../../operations/estimate/answer.js';
import { operate } from '../../server/api.js';
import type { Fields } from '../../ui/document.js';
import { asJson, Download } from '../../ui/files.js';
import { count, decimal } from '../../ui/format.js';
import { Figures, FoldedLazily, Hint } from '../../ui/layout.js';
import { Table } from '../../ui/table.js';
import { Notices } from '../answer/messages.js';
import { useWording } from '../words.js';
import { Plan } from './plan.js';
import { fitMarket, partOf, type Subject } from './subject.js';

type Described = Required<MarketEstimate> & { market?: string };

export interface Estimated {
  estimator: string;
  answer: Described;
  notices?: string[];
}

/** Without a `description` of the market, one is fitted to the history. */
export async function estimate(
  subject: Subject,
  estimator: string,
  description: string | Fields | undefined,
  signal: AbortSignal,
): Promise<Estimated> {
  const market = description ?? (await fitMarket(subject, signal));
  const parts = { ...subject.parts, market, estimator, describe: true, include: 'updatedMarket' };
  const answer = await operate<Described | { markets: Described[] }>('estimates', parts, signal);
  return {
    estimator,
    notices: answer.notices,
    answer: partOf<Described>(answer, subject.name, (one) => one.market),
  };
}

const ELASTICITY_DAYS = ['360 days before', '60 days before', 'On the day'];
const KEY =
  'Customers per departure. Volume counts those who take the lowest fare, at the reference fare. A class counts those who buy only that class.';

function Figure({ value, sd }: { value: number; sd?: number }) {
  const digits = value < 1 ? 3 : 2;
  return (
    <span>
      <b>{decimal(value, digits)}</b>
      {sd !== undefined && <small> ±{decimal(NORMAL_95 * sd, digits)}</small>}
    </span>
  );
}

function DemandTable({ estimate: { independent, volume }, sd, input }: Described) {
  const most = Math.max(...independent.flat());
  return (
    <Table label="Demand" isShaded columns={['Days before', 'Volume', ...input.classes]}>
      {independent.map((values, slice) => (
        <tr>
          <th scope="row" data-label="Days before">
            {input.sliceEdges[slice]}–{input.sliceEdges[slice + 1]}
          </th>
          <td data-label="Volume">
            <Figure value={volume[slice]} sd={sd?.volume[slice]} />
          </td>
          {values.map((value, at) => (
            <td data-label={input.classes[at]} style={`--heat: ${value / most || 0}`}>
              <Figure value={value} sd={sd?.independent[slice][at]} />
            </td>
          ))}
        </tr>
      ))}
    </Table>
  );
}

export function Estimate({ estimator, answer, notices }: Estimated) {
  const say = useWording();
  const { estimate: mean, sd, input, updatedMarket } = answer;
  const elasticities = ELASTICITY_DAYS.map((when, at) => [
    when,
    <Figure value={mean.elasticity[at]} sd={sd?.elasticity[at]} />,
  ]);
  return (
    <div class="stack">
      <h3>
        Demand in {answer.market ?? input.market} after {say(count(input.departures, 'departure'))}, estimated
        by {estimator}
      </h3>
      <Hint>
        {say(KEY)} {sd && 'Each figure has its 95% interval.'}
      </Hint>
      <DemandTable {...answer} />
      <h3>Price elasticity</h3>
      <Figures of={Object.fromEntries(elasticities)} />
      <div class="actions">
        <Download name="estimate.json" content={asJson({ estimator, estimate: mean, sd })} />
        <Download name="market.json" content={asJson(updatedMarket)} />
      </div>
      <FoldedLazily
        summary={say('Bid prices for a new departure')}
        draw={() => <Plan market={updatedMarket} />}
      />
      <Notices messages={notices} />
    </div>
  );
}
