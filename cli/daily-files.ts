/* The settings file of `daily`, and the folder that it writes. */
import { existsSync, statSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { stringify } from 'yaml';
import { parseDocument } from '../engine/files/document.js';
import { InputError } from '../engine/support/input-error.js';
import { LIMITS } from '../engine/support/limits.js';
import { parseWith } from '../engine/support/parse.js';
import { changesCsv, type DailyAnswer, type DailyResult } from '../operations/daily/answer.js';
import { keptOf } from '../operations/daily/earlier.js';
import {
  type DailySettings,
  fileKind,
  isPath,
  NamedFile,
  settingName,
  settingsSchema,
  type Stage,
  STAGE_NAMES,
} from '../operations/daily/settings.js';
import { controlsCsv, forecastCsv } from '../operations/forecast/answer.js';
import type { GivenFile } from '../operations/support/inputs.js';
import { givenTable, readInput, writeOutput } from './files.js';
import { givenNetwork } from './inputs.js';

export const SETTINGS_FILE = 'settings.yaml';
const KEPT_FILE = 'daily.json';

const FILES: Record<string, (result: DailyResult) => string | Iterable<string>> = {
  'forecast.csv': ({ forecasts }) => forecastCsv(forecasts),
  'controls.csv': ({ forecasts }) => controlsCsv(forecasts),
  'changes.csv': ({ answer }) => changesCsv(answer.changes),
  'report.html': ({ answer }) => answer.report!,
  // Last, so that a run that is cut off can be repeated against the same earlier answer.
  [KEPT_FILE]: ({ answer }) => JSON.stringify(keptOf(answer)),
};

export const FILE_NAMES = Object.keys(FILES);

/** Each stage's sections: the one for all markets, and those of single ones. */
export const sectionsOf = (settings: DailySettings, stage: Stage): Record<string, unknown>[] =>
  [settings, ...Object.values(settings.markets ?? {})].flatMap(
    (holder: Omit<DailySettings, 'markets'> | null) => (holder?.[stage] ? [holder[stage]] : []),
  );

/** Reads the settings, and the files that they name from beside them. */
export async function loadSettings(path: string): Promise<DailySettings> {
  if (!existsSync(path))
    throw new InputError('no such file. Leave out --settings to have settings proposed and written', path);
  const document = await parseDocument(await readInput(path, LIMITS.documentBytes), path);
  const settings = parseWith(settingsSchema, document ?? {}, path);
  async function open(name: string, isTable: boolean): Promise<NamedFile> {
    if (!isTable) return new NamedFile(name, await givenNetwork(name, dirname(path)));
    const source = isAbsolute(name) ? name : join(dirname(path), name);
    return new NamedFile(name, { bytes: await readInput(source, LIMITS.tableBytes), source });
  }
  for (const stage of STAGE_NAMES)
    for (const section of sectionsOf(settings, stage))
      for (const [key, value] of Object.entries(section)) {
        const kind = fileKind(stage, settingName(stage, key) ?? key);
        if (kind && isPath(value)) section[key] = await open(value, kind === 'file');
      }
  return settings;
}

/** Proposed settings, with the seats of each market as they were taken, for the user to correct. */
export function settingsText({ settings, markets }: DailyAnswer): string {
  const seats =
    markets.length > 1
      ? [
          'markets:',
          ...markets.map(
            ({ market, capacity }) => `  ${JSON.stringify(market)}: { fit: { capacity: ${capacity} } }`,
          ),
        ]
      : [`fit: { capacity: ${markets[0].capacity} }`];
  return [
    '# Proposed from the export. The sections import, fit and forecast take the options of those commands.',
    stringify(settings),
    '# These are the most bookings of any departure. Put in the real seats, and take away the # before them.',
    ...seats.map((line) => `# ${line}`),
    '',
  ].join('\n');
}

export const hasAnswer = (folder: string): boolean => existsSync(join(folder, KEPT_FILE));

/** The earlier answer in a folder that `daily` wrote, or in a file of its `--json`. */
export function earlierAnswer(path: string): GivenFile {
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) return givenTable(path);
  if (hasAnswer(path)) return givenTable(join(path, KEPT_FILE));
  throw new InputError(`holds no ${KEPT_FILE}; --since takes the --out of an earlier run`, path);
}

export async function writeFolder(folder: string, result: DailyResult): Promise<void> {
  for (const [name, contentsOf] of Object.entries(FILES))
    await writeOutput(join(folder, name), contentsOf(result));
}
