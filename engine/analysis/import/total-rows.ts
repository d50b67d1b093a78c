/* Rows that sum up others, as reports and spreadsheets put them between the bookings. */
import { anyNumber } from '../../files/bookings/sample.js';
import { isTotalAlone, namesTotal } from '../../files/history/summary-rows.js';
import type { Column } from '../../files/table.js';
import type { ExportColumns } from './columns.js';
import type { PerRow, Rows } from './rows.js';

/** The rows without a day of sale whose amount is the sum of several rows above: since the last such row, or of all. */
function unlabelledTotals(
  { entries }: Rows,
  sale: Column,
  amounts: readonly Column[],
  isLabelled: PerRow<boolean>,
): Set<number> {
  const totals = new Set<number>();
  if (!sale.texts.includes('')) return totals;
  for (const amountOf of amounts.map((column) => column.map(anyNumber))) {
    let [sum, count, all] = [0, 0, 0];
    for (const entry of entries) {
      const amount = amountOf(entry);
      if (isLabelled(entry)) [sum, count] = [0, 0];
      else if (sale.text(entry) !== '') {
        sum += amount || 0;
        all += amount || 0;
        count++;
      } else if (amount > 0 && [sum, all].some((each) => Math.abs(each - amount) < 0.011)) {
        if (count > 1 || totals.size > 0) totals.add(entry);
        if (totals.has(entry)) [sum, count] = [0, 0];
      }
    }
  }
  return totals;
}

export function leaveOutTotals(rows: Rows, columns: ExportColumns): void {
  const { table } = rows;
  const of = (...options: Parameters<ExportColumns['of']>[1][]): Column[] =>
    options.flatMap((option) => columns.of(table, option));
  const marksIn = (among: Column[], isMark: (text: string) => boolean): PerRow<boolean>[] =>
    among.filter(({ texts }) => texts.length > 1 && texts.some(isMark)).map((column) => column.map(isMark));
  const marks = [
    ...marksIn(of('departure', 'booked', 'lead'), namesTotal),
    ...marksIn(of('class', 'marketColumn'), isTotalAlone),
    ...(table.totals.size > 0 ? [(entry: number) => table.totals.has(entry)] : []),
  ];
  const isLabelled: PerRow<boolean> = (entry) => marks.some((mark) => mark(entry));
  const unlabelled = unlabelledTotals(rows, of('booked', 'lead')[0], of('price', 'seats'), isLabelled);
  if (marks.length + unlabelled.size > 0)
    rows.leaveOut('it is a total of other rows', (entry) => isLabelled(entry) || unlabelled.has(entry));
}
