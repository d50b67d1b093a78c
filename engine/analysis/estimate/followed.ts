import type { Departure } from '../../files/history/history.js';
import { checkArrays } from '../../files/state.js';
import {
  CANCELLATION_MEMORY,
  CancellationCounts,
  type CancellationRates,
} from '../../inference/cancellation-counts.js';
import type { SavedEstimator } from '../../inference/estimator.js';
import type { Market } from '../../model/market-fields.js';
import { specialDays } from '../../model/special-dates.js';
import { isOnSale } from './on-sale.js';
import { SalesRecord } from './sales-record.js';

/** What an estimate follows through a history beside demand: cancellations, offers, fares and the likelihood. */
export class Followed {
  private readonly cancellations: CancellationCounts;
  private readonly sales: SalesRecord;
  /** The departures that have one, and the sum of their log-likelihoods. */
  private readonly likelihood = new Float64Array(2);
  private readonly special: ReadonlySet<number>;

  constructor(private readonly market: Market) {
    this.cancellations = new CancellationCounts(market, CANCELLATION_MEMORY);
    this.sales = new SalesRecord(market);
    this.special = specialDays(market);
  }

  add(departure: Departure, logLikelihood: number | null = null): void {
    if (logLikelihood !== null)
      this.likelihood.set([this.likelihood[0] + 1, this.likelihood[1] + logLikelihood]);
    if (!this.special.has(departure.day)) this.cancellations.add(departure);
    if (!isOnSale(departure)) this.sales.add(departure);
  }

  /** Most histories have no cancellations, and their states no arrays of zeros for them. */
  save(): SavedEstimator {
    const inUse = Object.entries(this.arrays()).filter(([, values]) => values.some(Boolean));
    return Object.fromEntries(inUse.map(([name, values]) => [name, values.slice()]));
  }

  restore(saved: SavedEstimator, source?: string): void {
    checkArrays(saved, this.arrays(), source);
    for (const [name, values] of Object.entries(this.arrays())) values.set(saved[name] ?? []);
  }

  /** Null unless all of so many departures had one: older states did not keep it. */
  logLikelihood(departures: number): number | null {
    const [counted, sum] = this.likelihood;
    return counted === departures && departures > 0 ? sum : null;
  }

  results(): { record: Float64Array; cancellation?: CancellationRates } {
    const { cancellations, market, sales } = this;
    return {
      record: sales.values,
      ...(!cancellations.isEmpty && { cancellation: cancellations.rates(market.cancellation) }),
    };
  }

  private arrays(): Record<string, Float64Array> {
    const { held, booked, lost } = this.cancellations.sums;
    return {
      'sales?': this.sales.values,
      'held?': held,
      'booked?': booked,
      'lost?': lost,
      'likelihood?': this.likelihood,
    };
  }
}
