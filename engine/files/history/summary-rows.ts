import { InputError } from '../../support/input-error.js';
import { counted } from '../../support/text.js';
import type { Column, Table } from '../table.js';

const TOTAL =
  '(?:grand |sub-? ?|sous[- ]|zwischen|teil|del)?(?:totals?|totale|totaal|totalt|sum|summe|summa|somme|suma|gesamt(?:summe|ergebnis)?|ergebnis|' +
  'toplam|razem|celkem|spolu|összesen|yhteensä|итого|всего|σύνολο)(?: g[eé]n[eé]rale?)?';
/** "Total", "Total March" or, as a spreadsheet's subtotals are named, "2026-03-02 Total". */
const TOTAL_OF_SOMETHING = new RegExp(`^${TOTAL}(?:[ :].*)?$| ${TOTAL}:?$`, 'i');
/** A class or a market may well be called "Total Flex". */
const TOTAL_ALONE = new RegExp(`^${TOTAL}:?$`, 'i');

/** Whether a cell that should hold a date or a number marks its row as a sum of others. */
export const namesTotal = (text: string): boolean => text.length < 100 && TOTAL_OF_SOMETHING.test(text);

export const isTotalAlone = (text: string): boolean => TOTAL_ALONE.test(text);

/** A row under the header that says what its columns hold, such as "date, days, , seats". */
function isRowOfUnits(table: Table): boolean {
  const cells = ['departure', 'days_before', 'bookings'].map((name) => table.required(name).text(0));
  return table.length > 1 && cells.every((cell) => !/\d/.test(cell)) && !cells.some(namesTotal);
}

/** Leaves out a history's rows of totals and its row of units, with a notice. */
export function leaveOutSummaryRows(table: Table): void {
  const marks = (column: Column | undefined, isMark: (text: string) => boolean) => {
    const marked = column?.texts.map(isMark) ?? [];
    return marked.includes(true) ? [(entry: number) => marked[column!.code(entry)]] : [];
  };
  const tests = [
    ...['departure', 'days_before'].flatMap((name) => marks(table.required(name), namesTotal)),
    // Where it is the only class or market, the total is the data.
    ...['class', 'market'].flatMap((name) => {
      const column = table.optional(name);
      return marks(column, (text) => column!.texts.length > 1 && TOTAL_ALONE.test(text));
    }),
  ];
  const units = isRowOfUnits(table);
  if (tests.length === 0 && !units) return;
  const isTotal = (entry: number): boolean => tests.some((test) => test(entry));
  const entries = new Int32Array(table.length).map((_, entry) => entry).subarray(units ? 1 : 0);
  const totals = entries.filter(isTotal);
  if (totals.length === entries.length) throw new InputError('has no rows but totals', table.source);
  if (units) table.notices.push(`Row ${table.row(0)} holds units, and is left out.`);
  if (totals.length > 0)
    table.notices.push(
      `Left out ${counted(totals.length, 'row')} of totals (first in row ${table.row(totals[0])}).`,
    );
  table.keepOnly(entries.filter((entry) => !isTotal(entry)));
}
