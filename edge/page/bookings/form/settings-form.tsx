import { useRef } from 'hono/jsx/dom';
import { ChoiceField } from '../../ui/field.js';
import { useTask } from '../../ui/hooks.js';
import { Folded, Hint } from '../../ui/layout.js';
import { type Desk, marketsOf } from '../desk.js';
import type { OptionPath } from '../options.js';
import { type Settings, settingAt, unitOf } from '../settings.js';
import { FirstRows } from './first-rows.js';
import { OptionField } from './option-field.js';
import { OtherSettings } from './other-settings.js';
import { OverrideList } from './override-list.js';
import { SeatsByMarket } from './seats.js';
import { SettingsFile } from './settings-file.js';

const ofImport = (names: string): OptionPath[] =>
  names.split(' ').map((name) => `import.${name}` as OptionPath);

const COLUMNS = ofImport('departure booked lead price class marketColumn seats nights status cancelledOn');
/** These stand with the columns when they are set, so that nothing that was proposed goes unseen. */
const RARE = ofImport('capacity id modified cumulative where pricePer wide keepLate everyDay');
const READING = ofImport(
  'from until cancelledValues noShowValues edges bands marketBands fares timeZone sheet',
);
const SPELLING = ofImport('dates decimal');
const SELLING: OptionPath[] = [
  'fit.closures',
  'fit.refund',
  'fit.fares',
  'fit.specialDates',
  'forecast.ahead',
];
const LIST_FILES = ofImport('availability schedule');
const FILES: OptionPath[] = ['fit.events', 'forecast.network'];

export function SettingsForm({ desk, onChange }: { desk: Desk; onChange(settings: Settings): void }) {
  const { layout, settings, upload, last } = desk;
  const isList = layout.kind === 'bookings';
  const bound = { settings, onChange };
  // Fixed for an export, so that no field moves while it is being used.
  const shown = useRef(RARE.filter((path) => settingAt(settings, path.split('.')) !== undefined)).current!;
  const fold = useRef<HTMLDetailsElement>(null);
  useTask(() => (fold.current!.open = !last), [last]);

  const fields = (...paths: (OptionPath[] | false)[]) => (
    <div class="fields wide">
      {paths
        .flatMap((some) => some || [])
        .map((path) => (
          <OptionField key={path} path={path} columns={layout.columns} {...bound} />
        ))}
    </div>
  );

  return (
    <details class="card" ref={fold}>
      <summary>
        <h2>Settings</h2>
      </summary>
      <div class="stack">
        {upload?.isKnown && (
          <Hint>These settings are taken up from the last export with the same headings.</Hint>
        )}
        {upload && <FirstRows columns={layout.columns} upload={upload} />}
        <h3>{isList ? 'Are these the right columns?' : 'This is a history, which needs no import'}</h3>
        {fields(isList && COLUMNS, isList && shown)}
        <h3>What the file does not say</h3>
        <div class="fields wide">
          <ChoiceField
            label="These are bookings of"
            path="settings.unit"
            choices={['seats', 'rooms']}
            value={unitOf(settings)}
            onChange={(unit) => onChange({ ...settings, unit })}
          />
          {marketsOf(desk).length === 0 && <OptionField key="name" path="fit.name" {...bound} />}
          {isList && <OptionField key="day" path="import.asOf" {...bound} />}
          {marketsOf(desk).length === 0 && <OptionField key="seats" path="fit.capacity" {...bound} />}
          <OptionField key="cost" path="fit.deniedBoardingCost" {...bound} />
        </div>
        {marketsOf(desk).length > 0 && <SeatsByMarket markets={marketsOf(desk)} {...bound} />}
        <h3>Further files</h3>
        {fields(isList && LIST_FILES, FILES)}
        <OverrideList {...bound} />
        <OtherSettings markets={marketsOf(desk)} {...bound} />
        <Folded summary="More options">
          {fields(
            SELLING,
            SPELLING,
            isList && READING,
            isList && RARE.filter((path) => !shown.includes(path)),
          )}
        </Folded>
        <SettingsFile upload={upload} {...bound} />
      </div>
    </details>
  );
}
