import { useRef } from 'hono/jsx/dom';
import type { DepartureForecast } from '../../../../engine/analysis/forecast/answer.js';
import { sum } from '../../../../engine/support/sum.js';
import { noteOf } from '../../../../experiments/report/departure-notes.js';
import type { DailyMarket } from '../../../../operations/daily/answer.js';
import { count, money, whole } from '../../ui/format.js';
import { useTask } from '../../ui/hooks.js';
import { Figures, Hint, Notice } from '../../ui/layout.js';
import { useFirst } from '../../ui/show-more.js';

import { inPageWords, useWording } from '../words.js';
import { Curve } from './curve.js';

export const Final = ({ final: { mean, low, high } }: Pick<DepartureForecast, 'final'>) => (
  <span>
    {whole(mean)}{' '}
    <small>
      {whole(low)}–{whole(high)}
    </small>
  </span>
);

function Limits({ limits, classes }: Pick<DepartureForecast, 'limits'> & Pick<DailyMarket, 'classes'>) {
  const [shown, more] = useFirst(limits, 2, 'day');
  return (
    <div class="stack">
      {shown.map(({ date, classes: limitOf }) => (
        <div>
          <h4>Booking limits on {date}</h4>
          <Figures of={new Map(classes.map(({ name }) => [name, limitOf[name] || 'closed']))} />
        </div>
      ))}
      {more}
    </div>
  );
}

function One({ forecast, market }: { forecast: DepartureForecast; market: DailyMarket }) {
  const say = useWording();
  const { onHand, capacity, final, bidPrice, lowestOpenClass, reason } = forecast;
  const figures = {
    'On hand': `${onHand} of ${capacity}`,
    'Will turn up': <Final final={final} />,
    'Bid price': money(bidPrice),
    'Lowest open': lowestOpenClass ?? 'none',
  };
  return (
    <div class="stack">
      <Figures of={figures} />
      {reason && <Notice>Needs a look: {say(reason)}</Notice>}
      <Hint>{inPageWords(noteOf(forecast), say) || null}</Hint>
      <Curve forecast={forecast} among={market.departures} />
      <Limits limits={forecast.limits} classes={market.classes} />
    </div>
  );
}

function Several({ selected }: { selected: DepartureForecast[] }) {
  const total = (of: (forecast: DepartureForecast) => number): number => sum(selected.map(of));
  const figures = {
    'On hand': `${whole(total(({ onHand }) => onHand))} of ${whole(total(({ capacity }) => capacity))}`,
    'Will turn up': whole(total(({ final }) => final.mean)),
    'Mean bid price': money(total(({ bidPrice }) => bidPrice) / selected.length),
  };
  return <Figures of={figures} />;
}

/** The departure that the user points at, or the sums of a range. */
export function Departure({ market, selected }: { market: DailyMarket; selected: DepartureForecast[] }) {
  const say = useWording();
  const [first, last] = [selected[0], selected.at(-1)!];
  // On a phone it stands below the calendar.
  const element = useRef<HTMLHeadingElement>(null);
  useTask(() => element.current!.scrollIntoView({ block: 'nearest' }), [first.departure, last.departure]);
  const title =
    first === last
      ? `${first.departure}, in ${count(first.daysLeft, 'day')}`
      : `${first.departure} to ${last.departure}: ${say(count(selected.length, 'departure'))}`;
  return (
    <div class="stack">
      <h3 ref={element}>{title}</h3>
      {first === last ? <One forecast={first} market={market} /> : <Several selected={selected} />}
    </div>
  );
}
