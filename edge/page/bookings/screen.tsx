import { useAction } from '../ui/hooks.js';
import { Button, Heading, Notice } from '../ui/layout.js';
import { DropZone } from './drop-zone.js';
import { openExport } from './open-export.js';
import { SAMPLE_FACTS, sampleFile } from './sample.js';
import { type Source, sourceOfFile } from './source.js';
import { useDesk } from './use-desk.js';
import { describeFailure } from './words.js';
import { Workspace } from './workspace.js';

const UNKEPT =
  'This browser refuses to keep the settings and the answer. Save the settings before you leave.';

/** From an export of bookings to forecasts and controls. */
export function BookingsScreen() {
  const kept = useDesk();
  const { desk } = kept;
  const opening = useAction();

  /** A file that cannot be read leaves all as it was. */
  const take = (source: Source): void =>
    opening.start(async (signal) => {
      const opened = await openExport(source, kept.latest(), signal).catch((error: Error) => {
        throw new Error(describeFailure(error, source.name));
      });
      if (!signal.aborted) kept.set(opened);
    });

  const trySample = (): void =>
    opening.start(async (signal) => {
      const opened = await openExport(sourceOfFile(await sampleFile(signal)), kept.latest(), signal);
      if (!signal.aborted) kept.set({ ...opened, settings: { ...opened.settings, fit: SAMPLE_FACTS } });
    });

  function forget(): void {
    if (confirm('Forget the settings, overrides and answers of all exports?')) opening.start(kept.forget);
  }

  return (
    <div>
      <Heading title="Your bookings">
        From an export to forecasts and controls for all its markets. Settings and the last answer stay in
        this browser, and the server keeps nothing.
      </Heading>
      <div class="stack">
        <DropZone current={desk?.upload?.source.name} opening={opening} onSource={take}>
          {desk ? (
            <Button key="forget" kind="link" onClick={forget}>
              Forget everything
            </Button>
          ) : (
            <Button key="sample" onClick={trySample}>
              Try a sample
            </Button>
          )}
        </DropZone>
        {kept.isUnkept && <Notice>{UNKEPT}</Notice>}
        {desk && <Workspace key={desk.key} desk={desk} kept={kept} />}
      </div>
    </div>
  );
}
