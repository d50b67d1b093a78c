/* The settings of `daily`: the options of `import`, `fit` and `forecast` in one document, with exceptions by market. */
import { z } from 'zod';
import { type CsvCell, toCsv } from '../../engine/files/csv.js';
import { parseDocument } from '../../engine/files/document.js';
import { InputError } from '../../engine/support/input-error.js';
import { oneOf, parseWith, unknownName } from '../../engine/support/parse.js';
import { nameKey } from '../../engine/support/text.js';
import { fitOperation } from '../fit/operation.js';
import { forecastOperation } from '../forecast/operation.js';
import { importOperation } from '../import/operation.js';
import type { GivenDocument, GivenFile, InputDeclaration, InputsOf } from '../support/inputs.js';
import { type Operation, type OptionsOf, parseOptions } from '../support/operation.js';
import { valueOfTexts } from '../support/options.js';

const STAGES = { import: importOperation, fit: fitOperation, forecast: forecastOperation };
export type Stage = keyof typeof STAGES;
export const STAGE_NAMES = Object.keys(STAGES) as Stage[];

/** The options and inputs that `daily` gives a stage itself. */
const NOT_SETTINGS = ['bookings', 'history', 'market', 'preview', 'include'] as const;

/** A stage's options, with the files that it was given. */
export type StageSettings<Of extends Stage> = OptionsOf<(typeof STAGES)[Of]['options']> &
  Omit<InputsOf<(typeof STAGES)[Of]['inputs']>, (typeof NOT_SETTINGS)[number]>;

/** A heading with nothing beneath it is null in YAML. */
const section = z.record(z.string(), z.unknown()).nullish();
type Section = z.infer<typeof section>;

export const settingsSchema = z.strictObject({
  unit: oneOf('unit', ['seats', 'rooms']).optional(),
  import: section,
  fit: section,
  forecast: section,
  markets: z.record(z.string(), z.strictObject({ fit: section, forecast: section }).nullable()).nullish(),
});

/**
 * The options of `import`, `fit` and `forecast` for all markets, and under `markets` those in which one differs.
 *
 * @example
 * const settings: DailySettings = { fit: { capacity: 150 }, markets: { 'FRA-LHR': { fit: { capacity: 120 } } } };
 */
export type DailySettings = z.infer<typeof settingsSchema>;

/** A file that the settings name by its path, and that the command line has read. It is saved as that path again. */
export class NamedFile {
  constructor(
    private readonly path: string,
    readonly contents: GivenFile | GivenDocument,
  ) {}

  toJSON(): string {
    return this.path;
  }
}

/** The names that a stage's section may hold. */
export function settingNames(stage: Stage): string[] {
  const { options, inputs }: Operation = STAGES[stage];
  return Object.keys({ ...options, ...inputs }).filter((name) => !NOT_SETTINGS.some((own) => own === name));
}

/** A setting may be spelled as its flag is. */
export function settingName(stage: Stage, key: string): string | undefined {
  const bare = (name: string): string => name.replaceAll(/[-_\s]/g, '').toLowerCase();
  return settingNames(stage).find((name) => bare(name) === bare(key));
}

export function fileKind(stage: Stage, name: string): InputDeclaration['kind'] | undefined {
  const { inputs }: Operation = STAGES[stage];
  return Object.hasOwn(inputs, name) ? inputs[name].kind : undefined;
}

/** A table's text has a header and rows, and the word infer stands in place of a table. */
export const isPath = (value: unknown): value is string =>
  typeof value === 'string' && !/[\r\n]|^\s*infer\s*$/i.test(value);

const rowsSchema = z.array(z.record(z.string(), z.union([z.string(), z.number(), z.null()]).optional()));

function tableText(rows: z.infer<typeof rowsSchema>): string {
  const headings = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  return toCsv([headings, ...rows.map((row): CsvCell[] => headings.map((heading) => row[heading]))]);
}

function givenFile(value: unknown, source: string): GivenFile | undefined {
  if (value instanceof Uint8Array) return { bytes: value, source };
  if (isPath(value))
    throw new InputError('names a file, which only the command can open; give its text or its rows', source);
  if (Array.isArray(value) && value.length === 0) return undefined;
  const text = typeof value === 'string' ? value : tableText(parseWith(rowsSchema, value, source));
  return { bytes: new TextEncoder().encode(text), source };
}

/** Reads the sections of a settings document. All are checked before any work begins. */
export class Settings {
  static async open(given: GivenDocument | undefined): Promise<Settings> {
    if (given && 'name' in given)
      throw new InputError('must be YAML or JSON with the sections import, fit and forecast', 'settings');
    const source = given?.source ?? 'settings';
    const value = given && ('value' in given ? given.value : await parseDocument(given.contents, source));
    return new Settings(parseWith(settingsSchema, value ?? {}, source), source);
  }

  /** By the key of a market's name; the empty one holds for all others. */
  private readonly byMarket = new Map<string, { [Of in 'fit' | 'forecast']: StageSettings<Of> }>();
  /** The section `import`, by the options' own names. */
  readonly import: Record<string, unknown>;

  private constructor(
    readonly document: DailySettings,
    readonly source: string,
  ) {
    this.import = this.named('import', document.import, 'import');
    this.checked('import', this.import, 'import');
    const [fit, forecast] = (['fit', 'forecast'] as const).map((stage) =>
      this.withFiles(stage, this.named(stage, document[stage], stage), stage),
    );
    for (const [market, own] of [['', {}] as const, ...Object.entries(document.markets ?? {})]) {
      const read = <Of extends 'fit' | 'forecast'>(stage: Of, shared: typeof fit): StageSettings<Of> => {
        const path = market === '' ? stage : `markets.${market}.${stage}`;
        const sections: Partial<Record<Stage, Section>> = own ?? {};
        return this.checked(stage, { ...shared, ...this.named(stage, sections[stage], path) }, path);
      };
      if (this.byMarket.has(nameKey(market))) this.refuse(`markets.${market}`, 'is named twice');
      this.byMarket.set(nameKey(market), { fit: read('fit', fit), forecast: read('forecast', forecast) });
    }
  }

  of(market: string): { [Of in 'fit' | 'forecast']: StageSettings<Of> } {
    return this.byMarket.get(nameKey(market)) ?? this.byMarket.get('')!;
  }

  /** A stage's checked options with their defaults, and its files. A text is read as a flag's would be. */
  checked<Of extends Stage>(stage: Of, given: Record<string, unknown>, path: string): StageSettings<Of> {
    const { options: shape }: Operation = STAGES[stage];
    const entries = Object.entries(this.withFiles(stage, given, path));
    const files = entries.flatMap(([name, file]) =>
      file instanceof NamedFile ? [[name, file.contents]] : [],
    );
    const options = entries
      .filter(([name]) => !fileKind(stage, name))
      .map(([name, value]) => [name, typeof value === 'string' ? valueOfTexts(shape[name], [value]) : value]);
    try {
      return { ...parseOptions(shape, Object.fromEntries(options)), ...Object.fromEntries(files) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const issues = error.issues.map((issue) => ({ ...issue, field: `${path}.${issue.field}` }));
      throw new InputError(issues, this.source);
    }
  }

  private named(stage: Stage, given: Section, path: string): Record<string, unknown> {
    const entries = Object.entries(given ?? {}).map(([key, value]): [string, unknown] => [
      settingName(stage, key) ?? this.refuse(path, unknownName('key', key, settingNames(stage))),
      value,
    ]);
    return Object.fromEntries(entries.filter(([, value]) => value !== null && value !== undefined));
  }

  /** Opens each file once, so that the markets that share one share its reading too. */
  private withFiles(stage: Stage, given: Record<string, unknown>, path: string): Record<string, unknown> {
    const opened = Object.entries(given).map(([name, value]): [string, unknown] => {
      const [kind, source] = [fileKind(stage, name), `settings.${path}.${name}`];
      if (!kind || value === undefined || value instanceof NamedFile) return [name, value];
      const document = typeof value === 'string' && isPath(value) ? { name: value } : { value, source };
      const contents = kind === 'file' ? givenFile(value, source) : document;
      return [name, contents && new NamedFile(source, contents)];
    });
    return Object.fromEntries(opened);
  }

  private refuse(field: string, message: string): never {
    throw new InputError([{ field, message }], this.source);
  }
}
