import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Command } from 'commander';
import { dailyOperation } from '../../operations/daily/operation.js';
import { commandContext } from '../context.js';
import {
  earlierAnswer,
  FILE_NAMES,
  hasAnswer,
  loadSettings,
  sectionsOf,
  SETTINGS_FILE,
  settingsText,
  writeFolder,
} from '../daily-files.js';
import { dailyWarnings, describeDaily } from '../daily-output.js';
import { givenTable, keepInput, writeOutput } from '../files.js';
import { example, jsonOption, workersOption } from '../options.js';
import { notify, printAnswer } from '../output.js';

interface Flags {
  settings?: string;
  out: string;
  since?: string;
  workers?: number;
  json?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<export>', 'a list of bookings or a history, as CSV or .xlsx')
    .option(
      '--settings <file>',
      `the options of import, fit and forecast, as YAML or JSON (default: ${SETTINGS_FILE} in the folder, which a first run proposes)`,
    )
    .requiredOption('--out <folder>', `where to write ${FILE_NAMES.join(', ')}`)
    .option('--since <folder>', 'list what has changed since the run that wrote this folder')
    .addOption(workersOption())
    .addOption(jsonOption())
    .addHelpText(
      'after',
      example(
        'fareloop daily monday.csv --out monday',
        'fareloop daily tuesday.csv --settings monday/settings.yaml --out tuesday --since monday',
      ),
    )
    .action(daily);
}

async function daily(path: string, { out, since, workers, json, ...flags }: Flags): Promise<void> {
  keepInput(path, ...FILE_NAMES.map((name) => join(out, name)));
  const source = flags.settings ?? join(out, SETTINGS_FILE);
  const toPropose = flags.settings === undefined && !existsSync(source);
  if (flags.settings === undefined && !toPropose) notify(`Using ${source}.`);
  const settings = toPropose ? {} : await loadSettings(source);
  // One command line then serves every morning, the first too.
  const isFirst = since !== undefined && resolve(since) === resolve(out) && !hasAnswer(out);
  const inputs = {
    bookings: givenTable(path),
    settings: { value: settings, source },
    since: since === undefined || isFirst ? undefined : earlierAnswer(since),
  };
  const estimator = sectionsOf(settings, 'forecast').flatMap((section) =>
    section.estimator === undefined ? [] : JSON.stringify(section.estimator),
  );
  const context = await commandContext({ workers, estimator });
  const result = await dailyOperation.run(inputs, { include: ['report'] }, context);

  if (toPropose) await writeOutput(source, settingsText(result.answer));
  await writeFolder(out, result);
  const { report: _report, ...answer } = dailyOperation.answerOf(result, { include: [] });
  printAnswer(answer, json, describeDaily);
  for (const warning of dailyWarnings(answer)) notify(warning);
  notify(`Wrote ${FILE_NAMES.join(', ')} in ${out}.`);
  if (toPropose)
    notify(`Check the proposed settings in ${source}, and give them with --settings from now on.`);
}
