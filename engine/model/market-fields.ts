import { z } from 'zod';
import { LIMITS } from '../support/limits.js';
import { nameSchema } from '../support/parse.js';

const amount = z.number().min(0).max(1e6);
const share = z.number().min(0).max(1).optional();
const perClass = (most: number) => z.array(z.number().min(0).max(most)).max(LIMITS.classes);
/** A chance of 1 would be an infinite hazard, or a seat that can be sold without end. */
const MOST_CHANCE = 0.999;
const factor = z.number().min(0.001).max(100);
const weekly = <Day extends z.ZodType>(day: Day) =>
  z.array(day).length(7, 'must hold 7 entries, Monday first');
const fare = z.number().positive().max(1e12);

const departure = z.union(
  [z.iso.date(), z.int()],
  'must be a date such as 2026-12-24, or the number of a departure',
);
const EVENT_DATE =
  'must be a date such as 2026-12-24, a day of every year such as 12-24, or the number of a departure';
const everyYear = z.string().refine((text) => z.iso.date().safeParse(`2024-${text}`).success, EVENT_DATE);
const eventDate = z.union([z.iso.date(), everyYear, z.int()], EVENT_DATE);

const calendarSchema = z.strictObject({
  /** Factors at even steps through the year, the first on 1 January, with straight lines between them. */
  yearly: z.array(factor).min(2).max(366).optional(),
  /** `fit` learnt `yearly` from the departures up to this one. */
  fittedUntil: departure.optional(),
  /** Demand is multiplied by `perYear` each year from `from` to `until`, where `demand` holds. Then the growth fades. */
  trend: z
    .strictObject({
      perYear: factor,
      from: departure,
      until: departure,
      fadeDays: z.number().min(1).max(LIMITS.days),
    })
    .optional(),
  events: z
    .array(z.strictObject({ name: nameSchema, factor, dates: z.array(eventDate).max(LIMITS.departures) }))
    .max(LIMITS.events)
    .optional(),
});

export const blockSchema = z.strictObject({
  independent: z.array(z.array(amount).max(LIMITS.classes)).max(LIMITS.slices),
  volume: z.array(amount).max(LIMITS.slices),
  elasticity: z.array(amount).length(3, 'must hold 3 numbers: at 360, 60 and 0 days'),
});

/** Each field of a market on its own. `marketSchema` adds the checks between them. */
export const marketFields = z.strictObject({
  name: nameSchema,
  capacity: z.int().min(1).max(LIMITS.seats),
  classes: z
    .array(z.strictObject({ name: nameSchema, fare }))
    .min(1)
    .max(LIMITS.classes),
  sliceEdges: z
    .array(z.int().min(0).max(LIMITS.days))
    .min(2)
    .max(LIMITS.slices + 1),
  referenceFare: fare,
  demand: blockSchema,
  driftSd: blockSchema,
  priorSd: blockSchema.optional(),
  /** `driftSd` holds at `demand`, and follows the level plus `offset`, which lets demand come back from nothing. */
  proportionalDrift: z.strictObject({ offset: amount }).optional(),
  /** The shares of each step's variance that all demand, a class and a slice have in common. */
  driftCorrelation: z.strictObject({ all: share, class: share, slice: share }).optional(),
  /** The days that one step of drift stands for. Without it, every departure is one step after the last. */
  driftDays: z.number().min(0.01).max(LIMITS.days).optional(),
  /** Departures that teach nothing about ordinary ones: ISO dates, or the numbers of numbered departures. */
  specialDates: z.array(departure).max(LIMITS.departures).optional(),
  calendar: calendarSchema.optional(),
  /** What `fit` took for the seats, for want of better. While `capacity` is this number, it does not limit a forecast. */
  assumedCapacity: z.int().min(1).max(LIMITS.seats).optional(),
  cancellation: z
    .strictObject({
      /** [slice][class]: the chance that a booking on hand throughout the slice is cancelled there. */
      rate: z.array(perClass(MOST_CHANCE)).max(LIMITS.slices),
      /** [class]: the chance that a booking left at departure stays away. */
      noShow: perClass(MOST_CHANCE),
      /** [class]: the share of the fare that is paid back in either case. */
      refund: perClass(1),
    })
    .optional(),
  /** The cost of each passenger beyond the seats. */
  deniedBoardingCost: z.number().min(0).max(1e12).optional(),
  /** The variance of a count over its mean. */
  dispersion: z.number().min(1).max(1000).optional(),
  /** Adds (kFactor · mean)² to that variance. */
  kFactor: z.number().min(0).max(10).optional(),
  weekdayFactors: weekly(factor).optional(),
  /** [weekday][slice][class]: further factors on independent demand, where cells have weeks of their own. */
  weekdayShape: weekly(z.array(z.array(factor).max(LIMITS.classes)).max(LIMITS.slices)).optional(),
  /** Under bid prices, the seats that one booking takes from the classes that close within its slice. The simulator does not read it. */
  closureFeedback: z.number().min(0).max(1000).optional(),
  /** The error that more departures do not remove. It widens an answer's `sd`, and no estimator reads it. */
  systematicSd: blockSchema.optional(),
  /** [slice][class]: the share of the slice's time on sale for which the class was open, over the history that `fit` read. */
  fittedOpen: z.array(perClass(1)).max(LIMITS.slices).optional(),
  /** What its history could not tell, in the words of `fit`. A study's report repeats them. */
  caveats: z.array(z.string().max(2000)).max(100).optional(),
  /** What the recent departures of a history offered. With it, `priorSd` is the uncertainty of `demand`, and plans are safe. */
  recorded: z
    .strictObject({
      departures: z.int().min(1),
      /** Of an average recent departure. */
      bookings: z.number().min(0).max(1e12),
      /** [slice][class]: the mean share of the slice for which the class was on sale. */
      open: z.array(perClass(1)).max(LIMITS.slices),
    })
    .optional(),
});

/**
 * One flight with its fares and its demand.
 *
 * @example
 * const larger: Market = { ...loadMarket('domestic'), capacity: 150 };
 */
export type Market = z.infer<typeof marketFields>;

export type Calendar = z.infer<typeof calendarSchema>;

export type Recorded = NonNullable<Market['recorded']>;

export type Cancellation = NonNullable<Market['cancellation']>;
