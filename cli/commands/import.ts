import { type Command, InvalidArgumentError, Option } from 'commander';
import { describeLeftOut } from '../../engine/analysis/import/bookings.js';
import { importBookings, type ImportOptions } from '../../engine/analysis/import/import.js';
import { writeHistory } from '../../engine/files/history/write.js';
import { InputError } from '../../engine/support/input-error.js';
import { LIMITS } from '../../engine/support/limits.js';
import { counted } from '../../engine/support/text.js';
import { keepInput, writeOutput } from '../files.js';
import { streamTable, withTable } from '../history-input.js';
import { example, jsonOption } from '../options.js';
import { formatNumber, notify, printAnswer } from '../output.js';

/** Distinct numbers in any order, highest first; null for anything else. */
function falling(text: string): number[] | null {
  const numbers = text.split(',').map((part) => (/^\s*\d+(\.\d+)?\s*$/.test(part) ? Number(part) : NaN));
  const valid = numbers.every(Number.isFinite) && new Set(numbers).size === numbers.length;
  return valid ? numbers.sort((a, b) => b - a) : null;
}

function parseBands(text: string): number[] {
  const bands = falling(text);
  if (bands && bands.length <= LIMITS.classes) return bands;
  throw new InvalidArgumentError(`Expected up to ${LIMITS.classes} different prices, such as 200,140,0.`);
}

function parseEdges(text: string): number[] {
  const edges = falling(text) ?? [];
  if (edges.at(-1) === 0 && edges[0] > 0 && edges[0] <= LIMITS.days && edges.every(Number.isInteger))
    return edges;
  throw new InvalidArgumentError(
    `Expected different whole days, from at most ${LIMITS.days} down to 0, such as 720,90,0.`,
  );
}

export function define(command: Command): void {
  withTable(command, 'bookings', 'a list with one booking to a row')
    .requiredOption('--departure <column>', "the column of the departure's date or number")
    .addOption(
      new Option('--lead <column>', 'the column of the days from booking to departure').conflicts('booked'),
    )
    .option('--booked <column>', 'the column of the date of booking, instead of --lead')
    .requiredOption('--price <column>', 'the column of the price paid')
    .addOption(new Option('--class <column>', 'the column of the class').conflicts('bands'))
    .option(
      '--bands <prices>',
      "each class's lowest price, instead of --class (default: five bands, equally full)",
      parseBands,
    )
    .option(
      '--edges <days>',
      "the slices' edges in days before departure (default: seven slices, equally full)",
      parseEdges,
    )
    .option('--until <departure>', 'leave out later departures, such as those still on sale')
    .option('--every-day', 'count a day without any booking as a departure that sold nothing')
    .requiredOption('--out <history.csv>', 'the file to write')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      example(
        'fareloop import bookings.csv --departure flown --booked sold --price paid --bands 200,140,0 --out history.csv',
      ),
    )
    .action(run);
}

async function run(path: string, options: ImportOptions & { out: string; json?: boolean }): Promise<void> {
  if (options.lead === undefined && options.booked === undefined)
    throw new InputError(
      'name the column of the lead time with --lead, or that of the date of booking with --booked',
    );
  keepInput(path, options.out);
  const imported = await importBookings(streamTable(path), { ...options, source: path });
  const { rowsUsed, leftOut, departures, classes, sliceEdges, notices } = imported;
  await writeOutput(options.out, writeHistory(imported, imported));
  [...leftOut.map(describeLeftOut), ...notices].forEach(notify);
  const rows = leftOut.reduce((sum, reason) => sum + reason.rows, rowsUsed);
  printAnswer(
    { rows, rowsUsed, leftOut, departures: departures.length, sliceEdges, classes },
    options.json,
    () =>
      [
        `Used ${rowsUsed} of ${counted(rows, 'row')}.`,
        `Wrote ${counted(departures.length, 'departure')}, ${departures[0].label} to ${departures.at(-1)!.label}, to ${options.out}.`,
        `Slice edges: ${sliceEdges.join(',')}`,
        `Classes and mean prices: ${classes.map(({ name, fare }) => `${name} (${formatNumber(fare)})`).join(', ')}`,
      ].join('\n'),
  );
}
