import { type ColumnOption, missingOptions } from '../../files/bookings/column-options.js';
import { proposeOptions } from '../../files/bookings/propose.js';
import { rowsBelow, sampleColumns } from '../../files/bookings/sample.js';
import type { Bytes } from '../../files/decode.js';
import { findHeader, type Readings } from '../../files/header.js';
import { isHistoryHeader } from '../../files/history/header.js';
import type { Table } from '../../files/table.js';
import { InputError } from '../../support/input-error.js';
import { closuresOf } from './availability.js';
import { type Bookings, readExport, understand } from './bookings.js';
import { ExportColumns } from './columns.js';
import { type Counted, countMarkets } from './count-markets.js';
import { type ImportHooks, isWarning, type SideTables } from './import.js';
import { interpret } from './interpret.js';
import { type ImportOptions, withOwnColumns } from './options.js';
import { suspectResult } from './result-checks.js';
import { Refusal, type Remedy, type Suspicion } from './suspicion.js';

export interface Preview {
  /** A history needs no import. */
  kind: 'bookings' | 'history';
  columns: string[];
  rows: string[][];
  /** Options of `import`, with the columns that the user named among them. */
  proposed: Remedy;
  /** The needed options for which no column was found. */
  missing: ColumnOption[];
  /** The names of the markets that those options make. */
  markets?: string[];
}

const SHOWN_ROWS = 10;

function look(readings: Readings, options: ImportOptions): Preview {
  const history = findHeader(readings, (record) => (isHistoryHeader(record) ? [] : ['']), options.source);
  const kind = history.missing.length === 0 ? 'history' : 'bookings';
  const { place, proposed: guessed } =
    kind === 'history' ? { place: history, proposed: {} } : proposeOptions(readings);
  const samples = sampleColumns(readings, place);
  const proposed = kind === 'history' ? {} : withOwnColumns(guessed, options);
  return {
    kind,
    columns: samples.map(({ heading }) => heading),
    rows: rowsBelow(readings, place)
      .slice(0, SHOWN_ROWS)
      .map((_, row) => samples.map(({ cells }) => cells[row])),
    proposed,
    missing: kind === 'history' ? [] : missingOptions(proposed).map(([name]) => name),
  };
}

/** Each round of a trial applies remedies, and the next may show the need for more. */
const MOST_ROUNDS = 12;
/** Markets whose sales are searched for closures, the largest. */
const SEARCHED_MARKETS = 3;
const SEARCHED_DEPARTURES = 800;
/** A class may miss so few sales by chance. */
const LEAST_SALES = 100;

const concernsEnds = (remedy: Remedy): boolean =>
  Object.keys(remedy).every((name) => ['from', 'asOf', 'until', 'schedule', 'availability'].includes(name));

/** Imports a table with the proposed options, and mends them by what that shows, until nothing more can be mended. */
class Trial {
  /** Why options are proposed. */
  readonly reasons = new Set<string>();
  warnings: string[] = [];
  notices: string[] = [];

  constructor(
    private readonly preview: Preview,
    private readonly own: ImportOptions,
    private readonly sides: SideTables,
    private readonly hooks: ImportHooks,
  ) {}

  async run(table: Table, { readings }: ExportColumns): Promise<void> {
    for (let round = 0; round < MOST_ROUNDS; round++) {
      await this.hooks.pause();
      const options = { ...this.own, ...this.preview.proposed };
      try {
        if (
          !(await this.mend(understand(table, new ExportColumns(readings, options, { trial: true, table }))))
        )
          return;
      } catch (error) {
        if (!(error instanceof Refusal && this.apply([{ notice: '', remedy: error.remedy }]))) throw error;
      }
    }
  }

  /** Whether the options were changed in a way that calls for another round. */
  private async mend(read: Bookings): Promise<boolean> {
    const interpreted = interpret(read);
    const { suspicions, bookings } = interpreted;
    const { rows, markets } = bookings;
    this.preview.markets = markets.names.length > 0 ? markets.names.toSorted() : undefined;
    // The ends of an export show only once its rows are understood.
    if (suspicions.some((each) => each.remedy && !concernsEnds(each.remedy) && this.apply([each])))
      return true;
    if (this.apply(suspicions)) return true;
    const schedule = this.sides.schedule ?? this.preview.proposed.schedule;
    const counted = countMarkets(interpreted, schedule, this.hooks.checkSize);
    this.apply([...counted.suspicions, ...(await this.suspectClosures(counted))]);
    const open = [...suspicions, ...counted.suspicions, ...suspectResult(bookings, counted.markets)];
    this.warnings = [
      ...rows.warnings(),
      ...rows.notices.filter(isWarning),
      ...open.filter(({ remedy }) => !remedy || !this.holds(remedy)).map(({ notice }) => notice),
    ];
    this.notices = rows.table.notices;
    return false;
  }

  private async suspectClosures({ counting, markets }: Counted): Promise<Suspicion[]> {
    if (this.sides.availability) return [];
    const largest = markets
      .toSorted((a, b) => b.entries.length - a.entries.length)
      .slice(0, SEARCHED_MARKETS);
    for (const market of largest.filter(({ entries }) => entries.length >= LEAST_SALES)) {
      const findings = await closuresOf(counting, market, SEARCHED_DEPARTURES, this.hooks.inferEach);
      if (findings.length === 0) continue;
      const reason = `The bookings show that classes were closed${market.name === undefined ? '' : `, as on ${market.name}`}: ${findings.join(', ')}.`;
      return [{ notice: reason, reason, remedy: { availability: 'infer' } }];
    }
    return [];
  }

  private holds(remedy: Remedy): boolean {
    return Object.entries(remedy).every(
      ([name, value]) => this.preview.proposed[name as keyof Remedy] === value,
    );
  }

  /** The user's own options stay as they are. */
  private apply(suspicions: readonly Suspicion[]): boolean {
    const { proposed } = this.preview;
    const own: Record<string, unknown> = { ...this.own };
    const usable = suspicions.filter(
      ({ remedy }) => remedy && !this.holds(remedy) && Object.keys(remedy).every((name) => !own[name]),
    );
    if (usable.length === 0) return false;
    for (const { remedy } of usable) Object.assign(proposed, remedy);
    for (const { reason, remedy } of suspicions)
      if (reason && (!remedy || this.holds(remedy))) this.reasons.add(reason);
    for (const name of Object.keys(proposed) as (keyof Remedy)[])
      if (proposed[name] === undefined) delete proposed[name];
    this.preview.missing = missingOptions(proposed).map(([name]) => name);
    return true;
  }
}

/**
 * What a file holds, and the options that would read it. The first rows suggest the columns, and a trial of those on the
 * whole file shows what they miss. Whatever stops that trial is a notice.
 */
export async function previewImport(
  bytes: Bytes,
  options: ImportOptions,
  sides: SideTables,
  hooks: ImportHooks,
): Promise<{ preview: Preview; notices: string[]; warnings: string[] }> {
  let preview: Preview | undefined;
  try {
    const { table, columns } = await readExport(bytes, options, (readings) => {
      preview = look(readings, options);
      return { ...options, ...preview.proposed };
    });
    if (options.sheet === undefined && table.sheet?.alike.length) preview!.proposed.sheet = table.sheet.name;
    const trial = new Trial(preview!, options, sides, hooks);
    await trial.run(table, columns);
    if (preview!.markets?.length === 1 && options.marketColumn === undefined) {
      delete preview!.proposed.marketColumn;
      delete preview!.markets;
    }
    const notices = [...new Set([...trial.warnings, ...trial.notices, ...trial.reasons])];
    const warnings = notices.filter((notice) => isWarning(notice) || trial.warnings.includes(notice));
    return { preview: preview!, notices, warnings };
  } catch (error) {
    if (!preview || !(error instanceof InputError)) throw error;
    const notices = preview.kind === 'history' || preview.missing.length > 0 ? [] : [error.message];
    return { preview, notices, warnings: notices };
  }
}
