import { readDays } from '../../files/dates.js';
import type { Bytes } from '../../files/decode.js';
import type { ReadOptions } from '../../files/history/history.js';
import { readNumbers, readShares } from '../../files/numbers.js';
import { readSideTable } from '../../files/side-table.js';
import type { Table } from '../../files/table.js';
import type { DepartureOverride } from '../../model/departure-demand.js';
import type { Market } from '../../model/market-fields.js';
import { InputError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { unknownName } from '../../support/parse.js';
import { counted, nameKey } from '../../support/text.js';

/** A larger factor is more likely a percentage without its sign. */
const MOST_FACTOR = 10;
const MOST_ROWS = 100_000;

export interface Override extends DepartureOverride {
  /** No cheaper class is opened. Down to this one, the controls need no evidence from the history. */
  lowestClass?: string;
}

interface Row {
  entry: number;
  from: number;
  to: number;
  override: Override;
}

/** What an analyst has set for ranges of departures. Where rows overlap, the later one counts. */
export class Overrides {
  /** By the key of a market's name; the empty one is for all. */
  private readonly rows = new Map<string, Row[]>();
  private readonly unused = new Set<number>();

  /** @param dated Whether the history's departures are dates. */
  static async read(bytes: Bytes, dated: boolean, options: ReadOptions): Promise<Overrides> {
    const values = ['demand_factor', ['capacity', 'seats', 'rooms'], 'lowest_class'];
    const table = await readSideTable(
      bytes,
      { required: ['from', 'to'], optional: ['market', ...values] },
      options,
    );
    if (table.length > MOST_ROWS)
      throw new InputError(`has more rows than the limit of ${MOST_ROWS}`, table.source);
    if (table.length > 0 && !values.some((names) => table.optional([names].flat()[0])))
      throw new InputError('needs a value under demand_factor, capacity or lowest_class', table.source);
    return new Overrides(table, dated, options);
  }

  private constructor(
    private readonly table: Table,
    dated: boolean,
    { dates, decimal }: ReadOptions,
  ) {
    if (table.length === 0) return;
    const ends = [table.required('from'), table.required('to')];
    const days = readDays(table, ends, dates);
    function dayAt(entry: number, end: number): number {
      const day = days[end].days[ends[end].code(entry)];
      if (days[end].dated === dated && !Number.isNaN(day)) return day;
      throw table.fault(entry, ends[end], `must be ${dated ? 'a date' : 'a number'}, as the departures are`);
    }
    const [factor, seats] = [table.optional('demand_factor'), table.optional('capacity')];
    const [factors, capacities] = [factor && readShares(factor), seats && readNumbers(table, seats, decimal)];
    for (let entry = 0; entry < table.length; entry++) {
      const from = dayAt(entry, 0);
      const to = ends[1].text(entry) === '' ? from : dayAt(entry, 1);
      if (to < from) throw table.fault(entry, ends[1], `lies before ${ends[0].heading}`);
      const override: Override = {};
      if (factor?.text(entry)) {
        const value = (override.demandFactor = factors![factor.code(entry)]);
        if (!(value >= 0 && value <= MOST_FACTOR) || factor.text(entry).startsWith('+'))
          throw table.fault(entry, factor, `must be from 0 to ${MOST_FACTOR}: 1.2 or 120% is a fifth more`);
      }
      if (seats?.text(entry)) {
        const value = (override.capacity = capacities![seats.code(entry)]);
        if (!(Number.isInteger(value) && value >= 1 && value <= LIMITS.seats))
          throw table.fault(entry, seats, `must be a whole number from 1 to ${LIMITS.seats}`);
      }
      const lowestClass = table.optional('lowest_class')?.text(entry);
      if (lowestClass) override.lowestClass = lowestClass;
      const key = nameKey(table.optional('market')?.text(entry) ?? '');
      (this.rows.get(key) ?? this.rows.set(key, []).get(key)!).push({ entry, from, to, override });
      this.unused.add(entry);
    }
  }

  /** The overrides of a market's departures on these days. `name` is empty in a history without a market column. */
  of(name: string, market: Market, days: readonly number[]): Map<number, Override> {
    const rows = ['', nameKey(name || market.name)].flatMap((key) => this.rows.get(key) ?? []);
    const found = new Map<number, Override>();
    for (const { entry, from, to, override } of rows.sort((a, b) => a.entry - b.entry)) {
      const { lowestClass } = override;
      const spelled = lowestClass && { lowestClass: this.classOf(entry, lowestClass, market) };
      for (const day of days.filter((each) => each >= from && each <= to)) {
        found.set(day, { ...found.get(day), ...override, ...spelled });
        this.unused.delete(entry);
      }
    }
    return found;
  }

  /** Call it once every market has taken its overrides. */
  notices(): string[] {
    const { table, unused } = this;
    const [first] = unused;
    if (first === undefined) return table.notices;
    return [
      ...table.notices,
      `Warning: the overrides have ${counted(unused.size, 'row')} for no departure that is on sale (first in row ${table.row(first)}). Check the dates${table.optional('market') ? ' and the market' : ''}.`,
    ];
  }

  private classOf(entry: number, given: string, { classes }: Market): string {
    const names = classes.map(({ name }) => name);
    const name = names.find((each) => nameKey(each) === nameKey(given));
    if (name !== undefined) return name;
    const issue = { field: `row ${this.table.row(entry)}`, message: unknownName('class', given, names) };
    throw new InputError([issue], this.table.source);
  }
}
