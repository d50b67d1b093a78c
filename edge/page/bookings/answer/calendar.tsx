import { useState } from 'hono/jsx/dom';
import type { DepartureForecast } from '../../../../engine/analysis/forecast/answer.js';
import { dayOfLabel } from '../../../../operations/daily/changes.js';
import { money, percent } from '../../ui/format.js';
import { useTask } from '../../ui/hooks.js';
import { Button, Hint } from '../../ui/layout.js';
import { useWording } from '../words.js';
import { needsALook } from './flagged.js';

const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const WEEKS_AT_ONCE = 6;
const KEY =
  'Each departure shows its forecast load, which also shades it, and its bid price. One in a frame needs a look, and ✎ marks an override. Point at a date to see its booking limits or to override it.';

const DAY_AND_MONTH = new Intl.DateTimeFormat('en-GB', { day: 'numeric', month: 'short', timeZone: 'UTC' });

/** A history may number its departures, and 1 is then a Monday. */
const shortLabel = (departure: string): string =>
  Number.isNaN(Number(departure)) ? DAY_AND_MONTH.format(new Date(departure)) : departure;

/** The weeks that have a departure, each from Monday to Sunday. */
function weeksOf(departures: readonly DepartureForecast[]): (DepartureForecast | undefined)[][] {
  const weeks = new Map<number, (DepartureForecast | undefined)[]>();
  for (const each of departures) {
    const day = dayOfLabel(each.departure);
    const week = Math.floor(day / 7);
    if (!weeks.has(week))
      weeks.set(
        week,
        WEEKDAYS.map(() => undefined),
      );
    weeks.get(week)![day - 7 * week] = each;
  }
  return [...weeks.values()];
}

interface Pointing {
  selected: readonly DepartureForecast[];
  /** With the shift key, it `extends` the selection. */
  onPoint(departure: string, extend: boolean): void;
}

function Day({ forecast, selected, onPoint }: Pointing & { forecast: DepartureForecast }) {
  const { departure, final, capacity, bidPrice, overridden } = forecast;
  const load = final.mean / capacity;
  const remarks = [needsALook(forecast) && ', needs a look', overridden && ', overridden'].filter(Boolean);
  return (
    <button
      type="button"
      class={needsALook(forecast) ? 'look' : undefined}
      style={`--heat: ${Math.min(1, load) ** 3}`}
      aria-label={`${departure}: load ${percent(load)}, bid price ${money(bidPrice)}${remarks.join('')}`}
      aria-pressed={selected.includes(forecast) ? 'true' : 'false'}
      onClick={({ shiftKey }) => onPoint(departure, shiftKey)}
    >
      <small>{shortLabel(departure)}</small>
      <b>{percent(load)}</b>
      <span>
        {overridden && '✎'}
        {money(bidPrice)}
      </span>
    </button>
  );
}

export function Calendar({ departures, ...pointing }: Pointing & { departures: DepartureForecast[] }) {
  const say = useWording();
  const weeks = weeksOf(departures);
  const lastPage = Math.max(0, Math.ceil(weeks.length / WEEKS_AT_ONCE) - 1);
  const [wanted, setPage] = useState(0);
  const page = Math.min(wanted, lastPage);
  const shown = weeks.slice(page * WEEKS_AT_ONCE, (page + 1) * WEEKS_AT_ONCE).flat();

  // A departure that was chosen from a list is brought into view.
  const only = pointing.selected.length === 1 ? pointing.selected[0] : undefined;
  useTask(
    () => only && setPage(Math.floor(weeks.findIndex((week) => week.includes(only)) / WEEKS_AT_ONCE)),
    [only],
  );

  return (
    <div class="stack">
      <div class="scroll">
        <div class="calendar" role="group" aria-label="Calendar">
          {WEEKDAYS.map((name) => (
            <small>{name}</small>
          ))}
          {shown.map((forecast) =>
            forecast ? <Day key={forecast.departure} forecast={forecast} {...pointing} /> : <span />,
          )}
        </div>
      </div>
      <div class="actions pages" hidden={lastPage === 0}>
        <Button onClick={() => setPage(Math.max(0, page - 1))}>← Earlier</Button>
        <small>
          {page + 1} of {lastPage + 1}
        </small>
        <Button onClick={() => setPage(Math.min(lastPage, page + 1))}>Later →</Button>
      </div>
      <Hint>{say(KEY)}</Hint>
    </div>
  );
}
