import { CLASSES, type Flight, isoDate, type Party, type Route, total } from './world.js';

/** A passenger who is denied boarding costs this many top fares. Cancellations and no-shows are refunded in full. */
export const DENIED_BOARDING_FARES = 2;

/** [class]: a sale is allowed if the bookings on hand, with it, do not exceed this. */
export type Limits = (flight: Flight, lead: number) => readonly number[];

interface Booking extends Party {
  fareClass: number;
}

/** The bookings of one flight. */
export class Ledger {
  readonly bookings: Booking[] = [];
  private next = 0;

  constructor(
    readonly flight: Flight,
    private readonly fares: readonly number[],
  ) {}

  /** At `lead` days before departure. */
  onHand(lead: number): number {
    let held = 0;
    for (const party of this.bookings) if (party.lead > lead && party.cancelLead < lead) held += party.size;
    return held;
  }

  /** Serves all who come up to the end of the day `until`. A party takes the cheapest class that has room for it. */
  sell(limitsOf: Limits, until: number): this {
    const { flight, fares } = this;
    for (; flight.parties[this.next]?.lead >= Math.max(0, flight.day - until); this.next++) {
      const party = flight.parties[this.next];
      const wanted = this.onHand(party.lead) + party.size;
      const fareClass = limitsOf(flight, Math.floor(party.lead)).findLastIndex(
        (limit, index) => wanted <= limit && (index === 0 || !party.insists),
      );
      if (fares[fareClass] <= party.pays) this.bookings.push({ ...party, fareClass });
    }
    return this;
  }

  /** Once the flight has left. */
  result(): { revenue: number; passengers: number; denied: number } {
    const flown = this.bookings.filter(({ cancelLead, staysAway }) => cancelLead < 0 && !staysAway);
    const passengers = total(flown.map(({ size }) => size));
    const denied = Math.max(0, passengers - this.flight.seats);
    const paid = total(flown.map(({ size, fareClass }) => size * this.fares[fareClass]));
    return { revenue: paid - denied * DENIED_BOARDING_FARES * this.fares[0], passengers, denied };
  }
}

export const openLedgers = ({ flights, fares }: Route): Ledger[] =>
  flights.map((flight) => new Ledger(flight, fares));

/** The list of bookings that a reservation system would export at the end of `today`. It says nothing of what was open. */
export function exportOf(ledgers: readonly Ledger[], fares: readonly number[], today: number): string {
  const dates = new Map<number, string>();
  const date = (day: number): string => dates.get(day) ?? dates.set(day, isoDate(day)).get(day)!;
  const rows = ledgers.flatMap(({ flight: { day }, bookings }) =>
    bookings.map(({ lead, fareClass, size, cancelLead, staysAway }) => {
      const cancelledOn = day - Math.floor(cancelLead);
      const cancelled = cancelLead >= 0 && cancelledOn <= today;
      const status = cancelled ? 'cancelled' : staysAway && day <= today ? 'no-show' : 'ok';
      const sale = [date(day), date(day - Math.floor(lead)), CLASSES[fareClass], fares[fareClass], size];
      return [...sale, status, cancelled ? date(cancelledOn) : ''].join();
    }),
  );
  return ['flight_date,booked,class,fare,pax,status,cancelled_on', ...rows, ''].join('\n');
}

export const scheduleOf = (flights: readonly Flight[]): string =>
  ['departure,capacity', ...flights.map(({ day, seats }) => `${isoDate(day)},${seats}`), ''].join('\n');
