import type { DailyAnswer } from '../../../../operations/daily/answer.js';
import { money } from '../../ui/format.js';
import { Card } from '../../ui/layout.js';
import { useFirst } from '../../ui/show-more.js';
import { Table } from '../../ui/table.js';

export function Legs({ network }: { network: NonNullable<DailyAnswer['network']> }) {
  const [shown, more] = useFirst(network.legs, 10, 'row');
  return (
    <Card title="The network’s legs">
      <Table label="Legs" columns={['Leg', 'Date', 'Seats', 'On hand', 'Bid price']}>
        {shown.map(({ leg, date, capacity, onHand, bidPrice }) => (
          <tr>
            <th scope="row">{leg}</th>
            <td data-label="Date">{date}</td>
            <td data-label="Seats">{capacity}</td>
            <td data-label="On hand">{onHand}</td>
            <td data-label="Bid price">{bidPrice === null ? 'full' : money(bidPrice)}</td>
          </tr>
        ))}
      </Table>
      {more}
    </Card>
  );
}
