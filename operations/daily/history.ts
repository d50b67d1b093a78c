/* From the morning's export to a history. */
import type { Imported } from '../../engine/analysis/import/import.js';
import { type Progress, stages } from '../../engine/analysis/estimate/stages.js';
import type { HistoryFile } from '../../engine/files/history/history-file.js';
import { writeMarkets } from '../../engine/files/history/write.js';
import { sum } from '../../engine/support/sum.js';
import { type ImportSummary, summaryOf } from '../import/answer.js';
import { importOperation } from '../import/operation.js';
import { type Context, withProgress } from '../support/context.js';
import { openHistory } from '../support/histories.js';
import type { GivenFile } from '../support/inputs.js';
import { wholeFile } from './bytes.js';
import type { Settings } from './settings.js';

export interface MorningHistory {
  file: HistoryFile;
  /** The section `import` that reads tomorrow's export in the same way. */
  importSettings: Record<string, unknown>;
  /** Missing where the file was a history already. */
  imported?: ImportSummary;
  text?: string;
}

type ImportSection = MorningHistory['importSettings'];

function runImport(bookings: GivenFile, section: ImportSection, settings: Settings, context: Context) {
  const checked = settings.checked('import', section, 'import');
  return importOperation.run({ ...checked, bookings }, checked, context);
}

/** The preview's proposal beneath the user's own settings, or nothing for a history. Its dates follow the export. */
async function propose(
  bookings: GivenFile,
  settings: Settings,
  context: Context,
): Promise<ImportSection | undefined> {
  const answer = await runImport(bookings, { ...settings.import, preview: true }, settings, context);
  if (!('preview' in answer) || answer.preview.kind === 'history') return undefined;
  const { from, asOf: _asOf, until: _until, ...proposed } = answer.preview.proposed;
  // Without a schedule, a departure has a row only from its first booking on.
  const schedule = settings.import.everyDay ? {} : { schedule: 'infer' };
  return { ...proposed, ...schedule, ...(from !== undefined && { from: 'first-sale' }), ...settings.import };
}

/** Slices and classes that were cut anew each morning could not be compared. */
function cutsOf({ sliceEdges: edges, bands, markets = [] }: ImportSummary): ImportSection {
  if (bands) return { edges, bands };
  const marketBands = markets.flatMap((market) => (market.bands ? `${market.name}=${market.bands}` : []));
  return marketBands.length > 0 ? { edges, marketBands } : { edges };
}

async function* historyBytes({ markets, asOf }: Imported, progress: Progress): AsyncGenerator<Uint8Array> {
  const encoder = new TextEncoder();
  const departures = sum(markets.map((market) => market.departures.length));
  let done = 0;
  for (const piece of writeMarkets(markets, asOf)) {
    yield encoder.encode(piece);
    await progress(done++, departures);
  }
}

/** Imports an export, with the proposed columns where the settings name no departure. A history is read as it is. */
export async function readExport(
  given: GivenFile,
  settings: Settings,
  withText: boolean,
  context: Context,
): Promise<MorningHistory> {
  const toPropose = settings.import.departure === undefined;
  const stage = stages(toPropose ? 300 : 200, context.progress);
  const bookings = toPropose ? { ...given, bytes: await wholeFile(given.bytes) } : given;
  const section = toPropose
    ? await propose(bookings, settings, withProgress(context, stage(100)))
    : settings.import;
  if (!section) {
    const spelling = { ...settings.checked('import', settings.import, 'import'), ...settings.of('').fit };
    return { file: await openHistory(bookings, spelling, context), importSettings: settings.import };
  }

  const importing = withProgress(context, stage(100));
  const result = (await runImport(
    bookings,
    { asOf: 'last-sale', ...section },
    settings,
    importing,
  )) as Imported;
  const imported = summaryOf(result);
  const history = { bytes: historyBytes(result, stage(100)), source: given.source };
  return {
    file: await openHistory(history, { decimal: 'point' }, context),
    importSettings: toPropose ? { ...section, ...cutsOf(imported) } : section,
    imported,
    ...(withText && { text: [...writeMarkets(result.markets, result.asOf)].join('') }),
  };
}
