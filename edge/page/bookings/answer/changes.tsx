import type { DailyAnswer } from '../../../../operations/daily/answer.js';
import { whole } from '../../ui/format.js';
import { Button } from '../../ui/layout.js';
import { useFirst } from '../../ui/show-more.js';
import { Table } from '../../ui/table.js';
import { useWording } from '../words.js';
import type { SelectProps } from './selection.js';

export function Changes({ answer: { since, changes }, onSelect }: SelectProps & { answer: DailyAnswer }) {
  const say = useWording();
  const [shown, more] = useFirst(changes, 8, 'change');
  return (
    <div class="changes">
      <h3>Changes since {since}</h3>
      {changes.length === 0 ? (
        <p>Nothing of note has changed.</p>
      ) : (
        <Table label="Changes" columns={[say('Departure'), 'Change', 'Revenue at stake']}>
          {shown.map(({ market, departure, description, revenueAtStake }) => (
            <tr>
              <th scope="row">
                <Button kind="link" onClick={() => onSelect({ market, anchor: departure })}>
                  {market}, {departure}
                </Button>
              </th>
              <td class="prose">{description}</td>
              <td data-label="Revenue at stake">{whole(revenueAtStake)}</td>
            </tr>
          ))}
        </Table>
      )}
      {more}
    </div>
  );
}
