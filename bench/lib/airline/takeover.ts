/* Hands the route to fareloop, as an analyst would: export, import, fit, forecast, and load the limits. */
import type { MarketForecast } from '../../../engine/analysis/forecast/answer.js';
import type { Market } from '../../../engine/model/market-fields.js';
import { forecast } from '../../../operations/library/forecast.js';
import { fit } from '../../../operations/library/fit.js';
import { importBookings } from '../../../operations/library/import.js';
import { clairvoyant, OWN_CONTROLS, type OwnControl } from './own-controls.js';
import { exportOf, type Ledger, type Limits, openLedgers, scheduleOf } from './selling.js';
import { CLASSES, createRoute, dayOf, HORIZON, isoDate, type Route, total } from './world.js';

/** Departures count from this many days after the takeover, when most of their bookings were made under it. */
const LEAD_IN = 42;
/** The passengers who would fly at the lowest fare outside the summer, over the seats. */
const DEMAND_LEVELS = [0.8, 1.1, 1.4];

export interface Takeover {
  own: OwnControl;
  /** Sets the route, its level of demand and the day of the takeover. */
  seed: number;
  /** The days of departures that have flown by then. */
  history: number;
  /** The days between exports, between fits, and of the departures that count. */
  every: number;
  refit: number;
  scored: number;
  /** False imports the list without any availability. */
  infer: boolean;
}

export interface Score {
  revenue: number;
  passengers: number;
  denied: number;
}

const routeOf = ({ seed, history, scored }: Takeover): { route: Route; start: number } => {
  const start = dayOf('2025-01-01') + ((seed * 139) % 365);
  const last = start + LEAD_IN + scored + HORIZON;
  return { route: createRoute(seed, DEMAND_LEVELS[seed % 3], start - history, last), start };
};

interface Import {
  infer: boolean;
  /** Without them, `import` chooses its own. */
  edges?: number[];
  /** The days ahead that the schedule holds. */
  horizon?: number;
}

/** The history that `import` makes of the export of `today`. */
export async function historyOf(
  route: Route,
  ledgers: readonly Ledger[],
  today: number,
  { infer, edges, horizon = HORIZON }: Import,
): Promise<string> {
  const { history } = await importBookings(exportOf(ledgers, route.fares, today), {
    departure: 'flight_date',
    booked: 'booked',
    class: 'class',
    price: 'fare',
    seats: 'pax',
    status: 'status',
    cancelledOn: 'cancelled_on',
    asOf: isoDate(today),
    edges,
    schedule: scheduleOf(route.flights.filter(({ day }) => day < today + horizon)),
    fares: Object.fromEntries(CLASSES.map((name, index) => [name, route.fares[index]])),
    ...(infer && { availability: 'infer' }),
  });
  return history;
}

function limitsFrom({ departures }: MarketForecast, today: number, otherwise: Limits): Limits {
  const byDay = new Map(departures.map(({ departure, limits }) => [dayOf(departure), limits]));
  return (flight, lead) => {
    const limits = byDay.get(flight.day)?.[flight.day - lead - today - 1];
    // A flight whose sales open between two exports starts under the airline's own controls.
    return limits ? CLASSES.map((name) => limits.classes[name]) : otherwise(flight, lead);
  };
}

/** What the same customers bring under the airline's own controls, under fareloop's, and with their true demand known. */
export async function takeOver(takeover: Takeover): Promise<Record<'own' | 'fareloop' | 'truth', Score>> {
  const { every, refit, scored, infer } = takeover;
  const { route, start } = routeOf(takeover);
  const own = OWN_CONTROLS[takeover.own](route);
  const end = start + LEAD_IN + scored;
  const counts = ({ flight }: Ledger): boolean => flight.day > start + LEAD_IN && flight.day <= end;
  function scoreOf(ledgers: readonly Ledger[]): Score {
    const results = ledgers.filter(counts).map((ledger) => ledger.result());
    const [revenue, passengers, denied] = (['revenue', 'passengers', 'denied'] as const).map((kind) =>
      total(results.map((result) => result[kind])),
    );
    return { revenue, passengers, denied };
  }
  const soldUnder = (limits: Limits): Score =>
    scoreOf(
      openLedgers(route)
        .filter(counts)
        .map((ledger) => ledger.sell(own, start).sell(limits, end)),
    );
  const ledgers = openLedgers(route).map((ledger) => ledger.sell(own, start));
  let market: Market | undefined;
  for (let today = start; today < end; today += every) {
    if ((today - start) % refit < every) market = undefined;
    const history = await historyOf(route, ledgers, today, { infer, edges: market?.sliceEdges });
    market ??= (await fit(history)).market;
    const limits = limitsFrom(await forecast(history, market, { ahead: every }), today, own);
    for (const ledger of ledgers) ledger.sell(limits, today + every);
  }
  return { own: soldUnder(own), fareloop: scoreOf(ledgers), truth: soldUnder(clairvoyant(route)) };
}
