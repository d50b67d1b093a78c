import type { Offers } from '../../../kernels/flights.js';
import type { DemandModel } from '../../model/demand/demand-model.js';
import { createObservation, deriveLowest } from '../../model/observation.js';

/** Steps of the search for the price of a seat, each of which halves its range. */
const HALVINGS = 16;

/** Which classes are booked under each offer, and over a whole flight. */
export class ClassMix {
  /** For each offer, [slice][class]: its expected bookings. */
  readonly byOffer: readonly Float64Array[];
  /** [slice][class]: the bookings of the whole flight, as `plan` expects them. */
  readonly bookings: Float64Array;
  private readonly availability: ReturnType<typeof createObservation>;
  private readonly cheap: Float64Array;

  constructor(private readonly model: DemandModel) {
    const cells = model.slices * model.classes;
    this.byOffer = Array.from({ length: model.classes }, () => new Float64Array(cells));
    this.bookings = new Float64Array(cells);
    this.cheap = new Float64Array(cells);
    this.availability = createObservation(cells);
  }

  expect(state: Float64Array): void {
    const { model, availability } = this;
    availability.open.fill(0);
    for (let lowest = 0; lowest < model.classes; lowest++) {
      for (let cell = lowest; cell < availability.open.length; cell += model.classes)
        availability.open[cell] = 1;
      deriveLowest(availability, model.classes);
      model.expect(state, availability, this.byOffer[lowest]);
    }
  }

  /** Σ bookings · `values` over the classes of the offer in `cell`. */
  total(cell: number, values: Float64Array): number {
    const lowest = cell % this.model.classes;
    let sum = 0;
    for (let at = cell - lowest; at <= cell; at++) sum += this.byOffer[lowest][at] * values[at];
    return sum;
  }

  /**
   * Sets `bookings` as if demand were certain: one price for a seat, at which the best offers just fill the flight.
   * The `demand` of the offers counts passengers.
   */
  plan(offers: Offers, capacity: number, topFare: number): void {
    const { bookings, cheap } = this;
    let [low, high] = [0, topFare];
    for (let step = 0; step < HALVINGS; step++) {
      const price = (low + high) / 2;
      if (this.sellAt(price, offers) > capacity) low = price;
      else high = price;
    }
    // The last seats go to the offer that opens between the two prices, for as much of its slice as fills them.
    const many = this.sellAt(low, offers, cheap);
    const few = this.sellAt(high, offers, bookings);
    const share = many > few ? Math.min(1, Math.max(0, (capacity - few) / (many - few))) : 0;
    for (let cell = 0; cell < bookings.length; cell++)
      bookings[cell] += share * (cheap[cell] - bookings[cell]);
  }

  /** The passengers of the best offers at this price of a seat, with their bookings in `out`. */
  private sellAt(price: number, { demand, revenue }: Offers, out?: Float64Array): number {
    const { classes } = this.model;
    let passengers = 0;
    out?.fill(0);
    for (let first = 0; first < demand.length; first += classes) {
      let best = -1;
      for (let cell = first, most = 0; cell < first + classes; cell++) {
        const gain = revenue[cell] - price * demand[cell];
        if (gain <= most) continue;
        most = gain;
        best = cell;
      }
      if (best < 0) continue;
      passengers += demand[best];
      for (let cell = first; out && cell <= best; cell++) out[cell] = this.byOffer[best - first][cell];
    }
    return passengers;
  }
}
