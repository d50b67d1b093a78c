import type { DepartureForecast } from '../../../../engine/analysis/forecast/answer.js';
import { money } from '../../ui/format.js';
import { Table } from '../../ui/table.js';
import { useWording } from '../words.js';
import { Final } from './departure.js';

export function DeparturesTable({ departures }: { departures: DepartureForecast[] }) {
  const say = useWording();
  const columns = ['Departure', 'On hand', 'Will turn up', 'Bid price', 'Lowest open'].map(say);
  return (
    <Table label={say('Departures')} columns={columns}>
      {departures.map(({ departure, onHand, capacity, final, bidPrice, lowestOpenClass, overridden }) => (
        <tr>
          <th scope="row">
            {departure}
            {overridden && ' ✎'}
          </th>
          <td data-label={columns[1]}>
            {onHand} of {capacity}
          </td>
          <td data-label={columns[2]}>
            <Final final={final} />
          </td>
          <td data-label={columns[3]}>{money(bidPrice)}</td>
          <td data-label={columns[4]}>{lowestOpenClass ?? 'none'}</td>
        </tr>
      ))}
    </Table>
  );
}
