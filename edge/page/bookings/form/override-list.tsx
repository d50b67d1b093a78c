import { Group } from '../../ui/field.js';
import { FileButton, readTableText } from '../../ui/files.js';
import { useAction } from '../../ui/hooks.js';
import { Problem } from '../../ui/layout.js';
import { OverrideRows } from '../override-rows.js';
import { OVERRIDES, overridesOf, rowsOfText, withOverrides } from '../overrides.js';
import type { SettingsProps } from '../settings.js';

export function OverrideList({ settings, onChange }: SettingsProps) {
  const reading = useAction();

  async function add(file: File): Promise<void> {
    const rows = rowsOfText(await readTableText(file));
    if (rows.length === 0)
      throw new Error(`${file.name} must have the columns from and to, and a row for each override.`);
    onChange(withOverrides(settings, [...overridesOf(settings), ...rows]));
  }

  return (
    <Group
      label="Overrides"
      path={['settings', ...OVERRIDES].join('.')}
      hint="To add one, point at dates in the calendar of an answer."
    >
      <OverrideRows settings={settings} onChange={onChange} />
      <div>
        <FileButton label="Add overrides from a file" onFile={(file) => reading.start(() => add(file))} />
      </div>
      <Problem>{reading.error?.message}</Problem>
    </Group>
  );
}
