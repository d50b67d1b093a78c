import { stringify } from 'yaml';
import { Download, FileButton, readFields, save } from '../../ui/files.js';
import { useAction } from '../../ui/hooks.js';
import { Button, Hint, Problem } from '../../ui/layout.js';
import type { Upload } from '../desk.js';
import { SAMPLE_NAME } from '../sample.js';
import { fromSettingsFile, type SettingsProps, toSettingsFile } from '../settings.js';

export function SettingsFile({ settings, onChange, upload }: SettingsProps & { upload?: Upload }) {
  const loading = useAction();
  const load = (file: File): void =>
    loading.start(async () => onChange(fromSettingsFile(await readFields(file), file.name, settings)));
  return (
    <div class="stack">
      <div class="actions">
        <Button onClick={() => save('settings.yaml', stringify(toSettingsFile(settings)))}>
          Save settings
        </Button>
        <FileButton label="Load settings" onFile={load} />
        {upload?.source.name === SAMPLE_NAME && <Download name={SAMPLE_NAME} content={upload.blob} />}
        <Hint>
          The same file serves <code>fareloop daily</code>.
        </Hint>
      </div>
      <Problem>{loading.error?.message}</Problem>
    </div>
  );
}
