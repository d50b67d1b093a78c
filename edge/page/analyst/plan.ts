import type { Market } from '../../../engine/model/market-fields.js';
import type { MarketPlan } from '../../../operations/optimize/market.js';
import { planSections } from '../../../operations/optimize/sections.js';
import { type Child, h, table } from '../dom.js';

/** Shades each price by its size, so that the table reads as a picture too. */
function sectionTable(label: string, [header, ...rows]: string[][], topFare: number | null): HTMLElement {
  const cell = (text: string): HTMLElement =>
    h('td', topFare ? { style: `--heat: ${Math.min(1, Number(text) / topFare) || 0}` } : {}, text);
  const body = rows.map(([first, ...others]) =>
    h('tr', {}, h('th', { scope: 'row' }, first), ...others.map(cell)),
  );
  return h('div', { class: topFare ? 'heat' : undefined }, table(label, header, body));
}

export const describePlan = (plan: MarketPlan, market: Market): Child[] =>
  planSections(plan, market).flatMap(({ text, table: rows, textColumns = 1 }) => [
    h('p', {}, text),
    rows && sectionTable(text, rows, textColumns > 1 ? null : market.classes[0].fare),
  ]);
