/* The CPU time of `forecast` with a week of booking limits, as the departures on sale grow. */
import { fit } from '../operations/library/fit.js';
import { forecast } from '../operations/library/forecast.js';
import { OWN_CONTROLS } from './lib/airline/own-controls.js';
import { openLedgers } from './lib/airline/selling.js';
import { historyOf } from './lib/airline/takeover.js';
import { createRoute, dayOf } from './lib/airline/world.js';
import { atMost, duration, figure, printTable, verdict } from './lib/report.js';

const TODAY = dayOf('2025-03-01');
const FLOWN = 365;

async function secondsFor(onSale: number): Promise<number> {
  const route = createRoute(101, 1.1, TODAY - FLOWN, TODAY + onSale);
  const ledgers = openLedgers(route).map((ledger) => ledger.sell(OWN_CONTROLS.limits(), TODAY));
  const history = await historyOf(route, ledgers, TODAY, { infer: true, horizon: Infinity });
  const { market } = await fit(history);
  const before = process.cpuUsage();
  const { departures } = await forecast(history, market, { ahead: 7, include: ['controls'] });
  if (departures.length !== onSale) throw new Error(`${departures.length} departures in place of ${onSale}`);
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

const [few, many] = [await secondsFor(300), await secondsFor(1200)];
printTable('forecast --ahead 7, after a year of departures', [
  ['departures on sale', 'CPU', 'ratio', 'target', ''],
  ['300', duration(few), '', ...verdict(few, atMost(5, ' s'))],
  ['1200', duration(many), `${figure(many / few)}×`, ...verdict(many / few, atMost(4))],
]);
