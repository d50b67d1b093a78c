import type { Command } from 'commander';
import type { Preview } from '../../engine/analysis/import/preview.js';
import { writeMarkets } from '../../engine/files/history/write.js';
import { optionError } from '../../engine/support/input-error.js';
import { counted } from '../../engine/support/text.js';
import { importOperation } from '../../operations/import/operation.js';
import { type ImportSummary, summaryOf } from '../../operations/import/answer.js';
import type { GivenFile } from '../../operations/support/inputs.js';
import { commandContext } from '../context.js';
import { givenTable, keepInput, writeOutput } from '../files.js';
import { addFlags, readFlags } from '../flags.js';
import { importCommand, withAdvice } from '../import-command.js';
import { example, jsonOption, workersOption } from '../options.js';
import { formatNumber, formatTable, printAnswer } from '../output.js';

const SHOWN_MARKETS = 10;
/** Columns of a wide file, which may have one for every day of a year. */
const SHOWN_OF_WIDE = 12;

export function define(command: Command): void {
  addFlags(command, importOperation.options)
    .argument('<bookings>', 'a list with one booking to a row, as CSV or .xlsx')
    .option(
      '--schedule <file>',
      'the departures that exist, with their seats; infer goes by the usual weekdays',
    )
    .option('--availability <file>', 'the lowest open class or the limits, by departure and date; or infer')
    .option('--out <history.csv>', 'the file to write')
    .addOption(workersOption())
    .addOption(jsonOption())
    .addHelpText(
      'after',
      example(
        'fareloop import bookings.csv --preview',
        'fareloop import bookings.csv --departure flown --booked sold --price paid --bands 200,140,0 --out history.csv',
      ),
    )
    .action(run);
}

const describeClasses = (classes: ImportSummary['classes']): string =>
  classes.map(({ name, fare }) => (fare === undefined ? name : `${name} (${formatNumber(fare)})`)).join(', ');

function describeImport(summary: ImportSummary, out: string): string {
  const { rows, rowsUsed, departures, first, last, sliceEdges, classes, markets } = summary;
  const { bookings, cancellations, noShows = 0, asOf } = summary;
  const lost =
    cancellations === undefined
      ? ''
      : `, with ${counted(cancellations, 'cancellation')} and ${counted(noShows, 'no-show')}`;
  const ofMarkets = markets ? ` of ${counted(markets.length, 'market')}` : '';
  return [
    `Used ${rowsUsed} of ${counted(rows, 'row')}${lost || bookings !== rowsUsed ? `: ${counted(bookings, 'booking')}${lost}` : ''}.`,
    `Wrote ${counted(departures, 'departure')}${ofMarkets}, ${first} to ${last}${asOf ? `, as of ${asOf}` : ''}, to ${out}.`,
    `Slice edges: ${sliceEdges.join(',')}`,
    ...(markets
      ?.slice(0, SHOWN_MARKETS)
      .map((market) => `Classes of ${market.name}: ${describeClasses(market.classes)}`) ?? [
      `Classes${classes[0].fare === undefined ? '' : ' and mean prices'}: ${describeClasses(classes)}`,
    ]),
    ...(markets && markets.length > SHOWN_MARKETS ? [`and of ${markets.length - SHOWN_MARKETS} more`] : []),
  ].join('\n');
}

function describePreview(
  { kind, columns, rows, proposed, missing }: Preview,
  path: string,
  own: object,
): string {
  const cells = [columns, ...rows].map((row) =>
    row
      .slice(0, proposed.wide ? SHOWN_OF_WIDE : undefined)
      .map((cell) => cell.replaceAll(/\s+/g, ' ').slice(0, 30)),
  );
  const advice =
    kind === 'history'
      ? 'This is a history already. fit, estimate and backtest read it as it is.'
      : `To import it:\n  ${importCommand(path, proposed, own)}`;
  const lacking = missing.map((name) => `\nNo column was found for --${name}; add it.`).join('');
  return `${formatTable(cells, columns.length)}\n\n${advice}${lacking}`;
}

interface Flags {
  out?: string;
  json?: boolean;
  workers?: number;
  schedule?: string;
  availability?: string;
}

function givenSideTable(path?: string): GivenFile | undefined {
  if (path === undefined) return undefined;
  return path === 'infer' ? { bytes: new TextEncoder().encode(path) } : givenTable(path);
}

/** The options as they were typed, to be repeated in a proposed command. */
const typedOptions = (command: Command): object =>
  Object.fromEntries(
    Object.entries(command.opts()).filter(
      ([name]) => command.getOptionValueSource(name) === 'cli' && name !== 'preview' && name !== 'json',
    ),
  );

async function run(
  path: string,
  { out, json, schedule, availability, workers }: Flags,
  command: Command,
): Promise<void> {
  const options = readFlags(command, importOperation.options);
  const own = typedOptions(command);
  for (const input of [path, schedule, availability]) if (input !== undefined) keepInput(input, out);
  // Without columns there is something better to say first.
  if (out === undefined && !options.preview && options.departure !== undefined)
    throw optionError('out', 'is needed, to name the file to write');
  const result = await importOperation
    .run(
      {
        bookings: givenTable(path),
        schedule: givenSideTable(schedule),
        availability: givenSideTable(availability),
      },
      options,
      await commandContext({ workers }),
    )
    .catch((error: unknown) => {
      throw withAdvice(error, path, own);
    });
  if ('preview' in result)
    return printAnswer(result, json, ({ preview }) => describePreview(preview, path, own));
  await writeOutput(out!, writeMarkets(result.markets, result.asOf));
  printAnswer(summaryOf(result), json, (summary) => describeImport(summary, out!));
}
