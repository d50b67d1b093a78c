import { Heading } from './ui/layout.js';

const WAYS_IN = [
  {
    href: '#/bookings',
    title: 'Your bookings',
    text: 'Give the export of an airline or a hotel. Get a forecast, bid prices and booking limits for every market, and what has changed since last time.',
    action: 'Forecast your bookings',
  },
  {
    href: '#/study',
    title: 'A study',
    text: 'Let demand estimators steer the fares of a simulated flight, network or competition. Measure their error against the best possible, and in revenue lost.',
    action: 'Set up a study',
  },
];

export function Home() {
  return (
    <div>
      <Heading title="Where would you like to start?">
        Fares on sale come from a forecast, which is learnt from the sales that those fares allowed. fareloop
        works inside that loop.
      </Heading>
      <div class="ways">
        {WAYS_IN.map(({ href, title, text, action }) => (
          <a class="card" href={href}>
            <h2>{title}</h2>
            <p>{text}</p>
            <strong>{action} →</strong>
          </a>
        ))}
      </div>
    </div>
  );
}
