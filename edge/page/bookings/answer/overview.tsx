import type { DailyMarket } from '../../../../operations/daily/answer.js';
import { OVERVIEW_HEADER, OVERVIEW_KEY, overviewOf } from '../../../../operations/daily/overview.js';
import { count, inWords } from '../../ui/format.js';
import { Button, Hint } from '../../ui/layout.js';
import { Table } from '../../ui/table.js';
import { useWording } from '../words.js';
import type { SelectProps } from './selection.js';

const COLUMNS = OVERVIEW_HEADER.map(inWords);

export function Overview({
  markets,
  shown,
  onSelect,
}: SelectProps & { markets: DailyMarket[]; shown: DailyMarket }) {
  const say = useWording();
  return (
    <div class="overview">
      {markets.length > 1 && <h3>All markets</h3>}
      <Table label="All markets" columns={COLUMNS}>
        {markets.map((market) => (
          <tr aria-current={markets.length > 1 && market === shown && 'true'}>
            <th scope="row">
              <Button kind="link" onClick={() => onSelect({ market: market.market })}>
                {market.market}
              </Button>
              {market.warnings.length > 0 && (
                <span class="badge queued">{count(market.warnings.length, 'warning')}</span>
              )}
            </th>
            {overviewOf(market).map((figure, at) => (
              <td data-label={COLUMNS[at + 1]}>{figure || '–'}</td>
            ))}
          </tr>
        ))}
      </Table>
      <Hint>{say(OVERVIEW_KEY)}</Hint>
    </div>
  );
}
