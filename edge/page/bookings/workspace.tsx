import { useRef } from 'hono/jsx/dom';
import { Refusal } from '../server/api.js';
import { pause, useAction, useTask } from '../ui/hooks.js';
import { MarksContext, useIssues } from '../ui/issues.js';
import { ActionBar } from './action-bar.js';
import { Answer } from './answer/answer.js';
import { Demand } from './demand/demand.js';
import { type Desk, staleness } from './desk.js';
import { forecast } from './forecast.js';
import { SettingsForm } from './form/settings-form.js';
import { decisiveOptions, lookAgain, openExport, openSheet } from './open-export.js';
import { type Settings, settingAt, unitOf, withCuts } from './settings.js';
import { readSource } from './source.js';
import type { KeptDesk } from './use-desk.js';
import { issuesAtSettings, WordingContext, wordingOf } from './words.js';

const NO_EXPORT = 'Choose the export again: this browser keeps your settings, but not your bookings.';

const sheetOf = (settings: Settings): unknown => settingAt(settings, ['import', 'sheet']);

/** The answer, and beneath it the form that leads to the next one. */
export function Workspace({ desk, kept }: { desk: Desk; kept: KeptDesk }) {
  const { settings, upload, last } = desk;
  const say = wordingOf(unitOf(settings));
  const issues = useIssues();
  const mark = (error: Error, focus: boolean): void =>
    issues.show(issuesAtSettings(error, upload?.source.name ?? '', settings), { focus });
  const forecasting = useAction((error) => mark(error, true));
  const looking = useAction((error) => mark(error, false));
  const top = useRef<HTMLDivElement>(null);

  useTask(() => {
    looking.stop();
    issues.show([]);
  }, [upload?.source]);

  function change(next: Settings): void {
    kept.set({ ...desk, settings: next });
    issues.show([]);
    if (!upload || JSON.stringify(decisiveOptions(next)) === JSON.stringify(decisiveOptions(settings)))
      return;
    looking.start(async (signal) => {
      if (!(await pause(signal))) return;
      const changed =
        sheetOf(next) === sheetOf(settings)
          ? (await lookAgain(kept.latest()!, signal))(kept.latest()!)
          : await openSheet(kept.latest()!, sheetOf(next), signal);
      if (!signal.aborted) kept.set(changed);
    });
  }

  async function run(signal: AbortSignal): Promise<void> {
    issues.show([]);
    if (!upload) throw new Refusal(NO_EXPORT);
    if ((await readSource(upload.source)).stamp !== upload.stamp) {
      kept.set(await openExport(upload.source, kept.latest(), signal));
      // Other headings need a look at the form first.
      if (kept.latest()!.key !== desk.key) return;
    }
    const answered = await forecast(kept.latest()!, signal);
    if (signal.aborted) return;
    const now = kept.latest()!;
    kept.set({ ...now, last: answered, settings: withCuts(now.settings, answered.answer) });
    // A user who has just overridden a date stays at it.
    if (!document.querySelector('.departure')) queueMicrotask(() => top.current?.scrollIntoView());
  }

  const stale = staleness(desk);
  const submit = (event: Event): void => {
    event.preventDefault();
    forecasting.start(run);
  };
  return (
    <div class="stack workspace" ref={top}>
      <WordingContext.Provider value={say}>
        {last && <Answer last={last} stale={stale} settings={settings} onChange={change} />}
        <form id="settings" ref={issues.ref} onSubmit={submit}>
          <MarksContext.Provider value={issues.marks}>
            <SettingsForm desk={desk} onChange={change} />
          </MarksContext.Provider>
        </form>
        <Demand desk={desk} />
        <ActionBar
          form="settings"
          forecasting={forecasting}
          isDue={!last || !!stale}
          stale={stale}
          problem={issues.summary}
        />
      </WordingContext.Provider>
    </div>
  );
}
