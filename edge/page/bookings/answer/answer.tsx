import { useRef, useState } from 'hono/jsx/dom';
import type { DailyAnswer } from '../../../../operations/daily/answer.js';
import { Download } from '../../ui/files.js';
import { count } from '../../ui/format.js';
import { FoldedLazily, Hint, Notice } from '../../ui/layout.js';
import { ReportFrame } from '../../ui/report-frame.js';
import type { Answered } from '../desk.js';
import type { SettingsProps } from '../settings.js';
import { useWording } from '../words.js';
import { Changes } from './changes.js';
import { Legs } from './legs.js';
import { MarketView } from './market.js';
import { Notices, Warnings } from './messages.js';
import { Overview } from './overview.js';
import type { Selection } from './selection.js';

const filesOf = (answer: DailyAnswer): Record<string, string | undefined> => ({
  'forecast.csv': answer.forecastCsv,
  'controls.csv': answer.controlsCsv,
  'changes.csv': answer.since && answer.changesCsv,
  'report.html': answer.report,
  'history.csv': answer.history,
});

function describeImport({ imported }: DailyAnswer): string[] {
  if (!imported) return [];
  const { rows, rowsUsed, bookings, departures, first, last } = imported;
  const read = `${count(bookings, 'booking')} for ${count(departures, 'departure')} from ${first} to ${last}`;
  return [`Used ${rowsUsed.toLocaleString('en')} of ${count(rows, 'row')}: ${read}.`];
}

export function Answer({ last, stale, ...bound }: SettingsProps & { last: Answered; stale?: string }) {
  const say = useWording();
  const { answer, fileName } = last;
  const { markets, failed } = answer;
  const [selection, setSelection] = useState<Selection>({ market: markets[0].market });
  const market = markets.find((each) => each.market === selection.market) ?? markets[0];
  const detail = useRef<HTMLDivElement>(null);
  const onSale = markets.reduce((sum, { departures }) => sum + departures.length, 0);
  const failures = failed.map(({ market: name, reason }) => `"${name}" has no forecast: ${reason}`);

  function goTo(next: Selection): void {
    setSelection(next);
    detail.current!.scrollIntoView();
    detail.current!.focus({ preventScroll: true });
  }

  return (
    <div class={`stack answer ${stale ? 'stale' : ''}`}>
      <section class="card">
        <div>
          <h2>Forecast as of {answer.asOf}</h2>
          <Hint>
            {say(`${count(onSale, 'departure')} on sale in ${count(markets.length, 'market')}`)}, from{' '}
            {fileName}.
          </Hint>
        </div>
        {stale && <Notice>{stale} Press Forecast to bring it up to date.</Notice>}
        {answer.since && <Changes answer={answer} onSelect={goTo} />}
        <Overview markets={markets} shown={market} onSelect={goTo} />
        <div class="actions">
          {Object.entries(filesOf(answer)).map(
            ([name, content]) => content && <Download key={name} name={name} content={content} />,
          )}
        </div>
        <Warnings messages={[...failures, ...answer.warnings]} />
        <Notices messages={[...describeImport(answer), ...answer.notices]} />
      </section>
      <div ref={detail} tabindex={-1} class="detail">
        <MarketView
          key={market.market}
          market={market}
          isOneOfMany={markets.length + failed.length > 1}
          selection={selection}
          onSelect={setSelection}
          {...bound}
        />
      </div>
      {answer.network && <Legs network={answer.network} />}
      <FoldedLazily isCard summary="Report" draw={() => <ReportFrame html={answer.report!} />} />
    </div>
  );
}
