/* The settings of `daily` as the page edits them. They are the document that the command reads. */
import { InputError } from '../../../engine/support/input-error.js';
import { nameKey } from '../../../engine/support/text.js';
import type { DailyAnswer } from '../../../operations/daily/answer.js';
import { type Fields, isFields, withField } from '../ui/document.js';

export type Settings = Fields;

export interface SettingsProps {
  settings: Settings;
  onChange(settings: Settings): void;
}

const STAGES = ['import', 'fit', 'forecast'];
const SECTIONS = ['unit', ...STAGES, 'markets'];

export const settingAt = (settings: unknown, [name, ...rest]: readonly string[]): unknown =>
  name === undefined
    ? (settings ?? undefined)
    : settingAt(isFields(settings) && Object.hasOwn(settings, name) ? settings[name] : undefined, rest);

export const sectionAt = (settings: Settings, ...path: string[]): Fields => {
  const section = settingAt(settings, path);
  return isFields(section) ? section : {};
};

/** A copy with one setting changed. A section that becomes empty is left out. */
export function withSetting(
  settings: Settings,
  [name, ...rest]: readonly string[],
  value: unknown,
): Settings {
  if (rest.length === 0) return withField(settings, name, value);
  const section = withSetting(sectionAt(settings, name), rest, value);
  return withField(settings, name, Object.keys(section).length > 0 ? section : undefined);
}

/** Where a market's own settings are. A file may spell its name in another case. */
export function pathOfMarket(settings: Settings, market: string): string[] {
  const names = Object.keys(sectionAt(settings, 'markets'));
  return ['markets', names.find((name) => nameKey(name) === nameKey(market)) ?? market];
}

export const EXPORT_DAY = ['import', 'asOf'];

export const unitOf = (settings: Settings): DailyAnswer['unit'] =>
  (settings.unit as DailyAnswer['unit']) ?? (settingAt(settings, ['import', 'nights']) ? 'rooms' : 'seats');

/** Without a schedule, a departure has a row only from its first booking on. */
export const INFERRED_SCHEDULE = { schedule: 'infer' };

/** The preview's proposal, without the dates that hold for this export alone. */
export function proposedSettings({ from, asOf: _asOf, until: _until, ...proposed }: Fields): Settings {
  return {
    import: {
      ...proposed,
      ...(proposed.departure !== undefined && INFERRED_SCHEDULE),
      ...(from !== undefined && { from: 'first-sale' }),
    },
  };
}

/** Classes and slices that were cut anew each morning could not be compared, so the first cut is kept. */
export function withCuts(settings: Settings, { imported }: DailyAnswer): Settings {
  if (!imported) return settings;
  const { sliceEdges: edges, bands, markets = [] } = imported;
  const marketBands = markets.filter((each) => each.bands).map((each) => `${each.name}=${each.bands}`);
  const cuts = { edges, ...(bands ? { bands } : marketBands.length > 0 && { marketBands }) };
  return { ...settings, import: { ...cuts, ...sectionAt(settings, 'import') } };
}

export const withoutBands = (settings: Settings): Settings =>
  withSetting(withSetting(settings, ['import', 'bands'], undefined), ['import', 'marketBands'], undefined);

const inOrder = (_key: string, value: unknown): unknown =>
  isFields(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;

export const areSame = (a: Settings, b: Settings): boolean =>
  JSON.stringify(a, inOrder) === JSON.stringify(b, inOrder);

/** The export's day is left out, so that the file serves tomorrow too. */
export const toSettingsFile = (settings: Settings): Settings => withSetting(settings, EXPORT_DAY, undefined);

/** A file may spell a setting as its flag is: `market-column`. */
const asOptionName = (key: string): string =>
  key.replaceAll(/[-_ ]+(.)/g, (_, letter: string) => letter.toUpperCase());

function withOptionNames(stages: Fields): Fields {
  const renamed = STAGES.filter((stage) => isFields(stages[stage])).map((stage) => {
    const options = Object.entries(sectionAt(stages, stage));
    return [stage, Object.fromEntries(options.map(([key, value]) => [asOptionName(key), value]))];
  });
  return { ...stages, ...Object.fromEntries(renamed) };
}

/** The settings of a file. What it does not say of the export's columns and day stays as in `current`. */
export function fromSettingsFile(file: Fields, source: string, current: Settings): Settings {
  const unknown = Object.keys(file).find((key) => !SECTIONS.includes(key));
  if (unknown !== undefined)
    throw new InputError(`holds "${unknown}", but settings have only ${SECTIONS.join(', ')}`, source);
  const markets = Object.keys(sectionAt(file, 'markets')).map((name) => [
    name,
    withOptionNames(sectionAt(file, 'markets', name)),
  ]);
  const settings = {
    ...withOptionNames(file),
    ...(markets.length > 0 && { markets: Object.fromEntries(markets) }),
  };
  const [own, present] = [settings, current].map((each) => sectionAt(each, 'import'));
  return { ...settings, import: { ...(own.departure ? { asOf: present.asOf } : present), ...own } };
}
