import { ChoiceField, Tick, TypedField } from '../../ui/field.js';
import { type Option, type OptionPath, OPTIONS } from '../options.js';
import { settingAt, type Settings, type SettingsProps, withoutBands, withSetting } from '../settings.js';
import { useWording } from '../words.js';
import { ColumnsField } from './columns-field.js';
import { FileField } from './file-field.js';

/** Bands of price that were kept from an earlier answer no longer hold when one of these changes. */
const BEHIND_BANDS: OptionPath[] = [
  'import.price',
  'import.class',
  'import.pricePer',
  'import.decimal',
  'import.marketColumn',
];

/** The settings without those that a change at `path` would contradict. */
function withoutOutdated(settings: Settings, path: OptionPath): Settings {
  if (path === 'import.everyDay') return withSetting(settings, ['import', 'schedule'], undefined);
  return BEHIND_BANDS.includes(path) ? withoutBands(settings) : settings;
}

/** The tables that can be inferred from the bookings. */
const INFERABLE: OptionPath[] = ['import.availability', 'import.schedule'];

/** The field of one setting. */
export function OptionField({
  path,
  columns = [],
  settings,
  onChange,
}: SettingsProps & { path: OptionPath; columns?: string[] }) {
  const say = useWording();
  const { label, hint, entry }: Option = OPTIONS[path];

  const field = {
    label: say(label),
    hint: hint && say(hint),
    path: `settings.${path}`,
    value: settingAt(settings, path.split('.')),
    onChange: (value: unknown) =>
      onChange(withSetting(withoutOutdated(settings, path), path.split('.'), value)),
  };
  switch (entry) {
    case 'column':
    case 'columns':
      return <ColumnsField {...field} columns={columns} takesSeveral={entry === 'columns'} />;
    case 'tick':
      return (
        <Tick
          label={field.label}
          checked={String(field.value) === 'true'}
          onChange={(isOn) => field.onChange(isOn || undefined)}
        />
      );
    case 'table':
    case 'document':
      return (
        <FileField {...field} kind={entry} words={INFERABLE.includes(path) ? { infer: 'inferred' } : {}} />
      );
  }
  if ('read' in entry) return <TypedField {...field} notation={entry} />;
  const nameOf = (choice: unknown): string => say(String(choice ?? 'as the file shows'));
  return <ChoiceField<unknown> {...field} choices={[undefined, ...entry]} nameOf={nameOf} />;
}
