import type { DepartureForecast } from '../../../../engine/analysis/forecast/answer.js';
import { bookingAxis } from '../../../../experiments/report/booking-axis.js';
import { useWording } from '../words.js';

const [WIDTH, HEIGHT] = [340, 150];
const MARGIN = { left: 32, right: 12, top: 8, bottom: 20 };

const KEY =
  'Bookings on hand by days before departure, and the forecast with its 95% interval. Grey: recent departures of this weekday. Dashed: the seats.';

/** A departure's booking curve, on the axis that all those `among` which it stands share. */
export function Curve({ forecast, among }: { forecast: DepartureForecast; among: DepartureForecast[] }) {
  const say = useWording();
  const { curve = [], final, capacity, onHand, daysLeft } = forecast;
  const axis = bookingAxis(among);
  const most = Math.max(
    capacity,
    final.high,
    ...curve.map((point) => Math.max(point.onHand ?? 0, point.usual?.high ?? 0)),
  );
  const x = (days: number): number => MARGIN.left + axis.place(days) * (WIDTH - MARGIN.left - MARGIN.right);
  const y = (bookings: number): number =>
    MARGIN.top + (1 - bookings / most) * (HEIGHT - MARGIN.top - MARGIN.bottom);
  const at = (days: number, bookings: number): string => `${x(days)},${y(bookings)}`;
  const edge = (side: 'low' | 'high'): string[] =>
    curve.flatMap(({ daysBefore, usual }) => (usual ? at(daysBefore, usual[side]) : []));
  const sold = curve.flatMap((point) => (point.onHand === null ? [] : at(point.daysBefore, point.onHand)));
  return (
    <figure class="curve">
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label="Booking curve">
        <polygon class="usual" points={[...edge('low'), ...edge('high').reverse()].join(' ')} />
        <path class="axis" d={`M${MARGIN.left},${y(0)}H${x(0)}`} />
        <path class="seats" d={`M${MARGIN.left},${y(capacity)}H${x(0)}`} />
        <polyline class="sold" points={sold.join(' ')} />
        <polyline class="ahead" points={`${at(daysLeft, onHand)} ${at(0, final.mean)}`} />
        <polyline class="final" points={`${at(0, final.low)} ${at(0, final.high)}`} />
        <circle cx={x(0)} cy={y(final.mean)} r={3.5} />
        {[0, capacity].map((bookings) => (
          <text x={MARGIN.left - 5} y={y(bookings) + 4} text-anchor="end">
            {bookings}
          </text>
        ))}
        {axis.ticks.map((days) => (
          <text x={x(days)} y={HEIGHT - 4} text-anchor="middle">
            {days}
          </text>
        ))}
      </svg>
      <figcaption class="hint">{say(KEY)}</figcaption>
    </figure>
  );
}
