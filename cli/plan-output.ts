import type { Market } from '../engine/model/market-fields.js';
import type { MarketPlan } from '../operations/optimize/market.js';
import { planSections } from '../operations/optimize/sections.js';
import { formatTable } from './output.js';

export function describePlan(plan: MarketPlan, market: Market): string {
  const sections = planSections(plan, market);
  const [title, prices] = sections.slice(plan.caveat ? 1 : 0);
  if (plan.weekday === 'average') title.text += ' (--date gives a weekday its own plan)';
  prices.text += ' (--json has every count)';
  return sections
    .flatMap(({ text, table, textColumns }) => (table ? [text, formatTable(table, textColumns)] : [text]))
    .join('\n\n');
}
