import { useState } from 'hono/jsx/dom';
import { nameKey } from '../../../../engine/support/text.js';
import type { DailyMarket } from '../../../../operations/daily/answer.js';
import { Button, Card, FoldedLazily, Hint } from '../../ui/layout.js';
import { OverrideRows } from '../override-rows.js';
import { type Override, overridesOf, withOverrides } from '../overrides.js';
import type { SettingsProps } from '../settings.js';
import { useWording } from '../words.js';
import { Calendar } from './calendar.js';
import { Departure } from './departure.js';
import { DeparturesTable } from './departures-table.js';
import { Flagged } from './flagged.js';
import { Notices, Warnings } from './messages.js';
import { OverrideForm } from './override-form.js';
import { selectedOf, type Selection, type SelectProps } from './selection.js';

interface Props extends SettingsProps, SelectProps {
  market: DailyMarket;
  isOneOfMany: boolean;
  selection: Selection;
}

/** One market's calendar, with the departures that the user points at beside it. */
export function MarketView({ market, isOneOfMany, selection, onSelect, settings, onChange }: Props) {
  const say = useWording();
  const { market: name, departures } = market;
  const [isExtending, setExtending] = useState(false);
  const selected = selectedOf(departures, selection);

  function point(departure: string, extend = false): void {
    const isRange = (extend || isExtending) && selected.length > 0;
    onSelect(isRange ? { ...selection, end: departure } : { market: name, anchor: departure });
    setExtending(false);
  }

  function add(effect: Override): void {
    const dates = { from: selected[0].departure, to: selected.at(-1)!.departure };
    const override = { ...dates, ...(isOneOfMany && { market: name }), ...effect };
    onChange(withOverrides(settings, [...overridesOf(settings), override]));
  }

  const isOwn = (override: Override): boolean => nameKey(String(override.market ?? name)) === nameKey(name);
  return (
    <Card title={name}>
      <Warnings messages={market.warnings} />
      {departures.length === 0 && <p>{say('No departure is on sale.')}</p>}
      <div class="market" hidden={departures.length === 0}>
        <div class="stack">
          <Calendar departures={departures} selected={selected} onPoint={point} />
          <OverrideRows settings={settings} onChange={onChange} shown={isOwn} />
        </div>
        {selected.length === 0 ? (
          <Flagged departures={departures} onPoint={point} />
        ) : (
          <div class="stack departure">
            <Departure market={market} selected={selected} />
            <div class="actions">
              <Button onClick={() => setExtending(!isExtending)}>
                {isExtending ? 'Keep these dates' : 'Select a range'}
              </Button>
              <Button onClick={() => onSelect({ market: name })}>Back to the list</Button>
              {isExtending && <Hint>Now point at the last date.</Hint>}
            </div>
            <OverrideForm classes={market.classes} onAdd={add} />
          </div>
        )}
      </div>
      {departures.length > 0 && (
        <FoldedLazily
          summary={say('The table of all departures')}
          draw={() => <DeparturesTable departures={departures} />}
        />
      )}
      <Notices messages={market.notices} />
    </Card>
  );
}
