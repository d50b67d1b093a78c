/** A normal prior on a regression weight. With a standard deviation of 0 the weight is fixed. */
export interface WeightPrior {
  mean: number;
  sd: number;
}

/** The forecast's settings. docs/learner.md has the equations, and `npm run bench -- accuracy` varies them. */
export const FORECAST_SETTINGS = {
  /** A slice counts for at most its forecast plus this many of its usual errors: a group says little of other dates. */
  groupErrors: 3,
  /** The weight of the latest departure in a slice's usual error, and in the usual offers. */
  errorWeight: 0.05,
  offersWeight: 0.1,
  /** The estimate of a level is taken as at least this share of the market's, so that there is something to scale. */
  leastLevel: 0.05,

  /** The windows of departures that the features compare, in days. The level's holds every season once. */
  windows: { level: 364, weekday: 84, season: 29, seasonSoFar: 21, neighbours: 15 },
  /** How many past years the season is read from. */
  years: 3,
  /** The season of the latest departures counts half for one that leaves this many days after them. */
  seasonHalfDays: 60,
  /** A departure's own bookings count half for those that are made this many days later. */
  momentumHalfDays: 14,

  /** The weights' priors, chosen on the benchmark's bookings and on simulated ones. features.ts says what each feature is. */
  weights: {
    estimate: { mean: 0.1, sd: 0.3 },
    weekday: { mean: 0.75, sd: 0.3 },
    season: { mean: 0.75, sd: 0.3 },
    seasonSoFar: { mean: -0.5, sd: 0.3 },
    growth: { mean: 0, sd: 0.05 },
    pace: { mean: 0.3, sd: 0.4 },
    neighbours: { mean: 0, sd: 0.3 },
    momentum: { mean: 1.5, sd: 0.8 },
  } satisfies Record<string, WeightPrior>,
  /** In a market of Poisson counts, this much of the prior weight moves from `weekday` to `estimate`. */
  poissonTrust: 0.6,
  /** The share of a departure's surplus demand by which its bookings differ, as classes close sooner or later than usual. */
  closures: { mean: 0, sd: 0.3 },
  /** Departures close together err together, so this many count as one observation. */
  departuresPerObservation: 5,
  /** The share of its evidence that a regression keeps at each departure: a memory of about a year of daily ones. */
  memory: 0.997,
  /** Evidence from another horizon counts by this factor for each doubling between the two. */
  horizonSharing: 0.8,
  /** Forecasts are recorded at no more slice edges than this, since each costs time and their evidence is much the same. */
  horizons: 6,

  /** A slice's demand is known about as well as the mean of this many departures would give it. */
  knownDepartures: 12,
  /** The errors that an interval is read from: enough for a few in each tail, and few enough to follow the seasons. */
  keptErrors: 180,
};

export type ForecastSettings = typeof FORECAST_SETTINGS;
export type Feature = keyof ForecastSettings['weights'];
