import type { Market } from '../../../../engine/model/market-fields.js';
import type { Section } from '../../../../operations/optimize/advice-sections.js';
import type { MarketPlan } from '../../../../operations/optimize/market.js';
import { planSections } from '../../../../operations/optimize/sections.js';
import { operate } from '../../server/api.js';
import { asJson, Download } from '../../ui/files.js';
import { useLoad } from '../../ui/hooks.js';
import { Problem } from '../../ui/layout.js';
import { Table } from '../../ui/table.js';
import { Notices } from '../answer/messages.js';
import { describeFailure, inPageWords, useWording } from '../words.js';

/** Prices are shaded by their size, so that their table reads as a picture too. */
function PlanSection({
  section: { text, table = [], textColumns = 1 },
  topFare,
}: {
  section: Section;
  topFare: number;
}) {
  const say = useWording();
  const [header, ...rows] = table;
  return (
    <div>
      <p>{inPageWords(text, say)}</p>
      {header && (
        <Table label={say(text)} isShaded={textColumns === 1} columns={header}>
          {rows.map(([first, ...others]) => (
            <tr>
              <th scope="row" data-label={header[0]}>
                {first}
              </th>
              {others.map((cell, at) => (
                <td data-label={header[at + 1]} style={`--heat: ${Math.min(1, Number(cell) / topFare) || 0}`}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </Table>
      )}
    </div>
  );
}

export function Plan({ market }: { market: Market }) {
  const say = useWording();
  const { value, error } = useLoad(
    async (signal) => ({ market, plan: await operate<MarketPlan>('plans', { market }, signal) }),
    [market],
  );
  const plan = value?.market === market ? value.plan : undefined;
  return (
    <div class="stack">
      {!plan && !error && <progress aria-label="Working" />}
      <Problem>{error && say(describeFailure(error, 'The market'))}</Problem>
      {plan &&
        planSections(plan, market).map((section) => (
          <PlanSection section={section} topFare={market.classes[0].fare} />
        ))}
      <div>{plan && <Download name="bid-prices.json" content={asJson(plan)} />}</div>
      <Notices messages={plan?.notices} />
    </div>
  );
}
