/*
 * The part of PassengerSim's configuration that a competition can hold. What only steers its run or its output is
 * passed over, since a study decides that. Anything else would change the results, and is refused by its name.
 */
import { z } from 'zod';
import { LIMITS } from '../../support/limits.js';
import { nameSchema } from '../../support/parse.js';
import { isRecord } from '../../support/record.js';

const NOT_MODELLED = 'is not modelled by fareloop';

const asksNothing = (value: unknown): boolean =>
  value === null ||
  value === false ||
  value === '' ||
  (typeof value === 'object' && Object.keys(value).length === 0);

/** An object with these fields, in which an empty one counts as left out. */
const section = <Shape extends z.ZodRawShape>(shape: Shape, passedOver = /$^/) =>
  z.preprocess(
    (given) =>
      isRecord(given)
        ? Object.fromEntries(
            Object.entries(given).filter(([key, value]) =>
              Object.hasOwn(shape, key) ? value !== null : !passedOver.test(key) && !asksNothing(value),
            ),
          )
        : given,
    z.strictObject(shape, {
      error: (issue) =>
        issue.code === 'unrecognized_keys'
          ? `${issue.keys.map((key) => `"${key.slice(0, LIMITS.nameLength)}"`).join(', ')} ${issue.keys.length > 1 ? NOT_MODELLED.replace('is', 'are') : NOT_MODELLED}`
          : undefined,
    }),
  );

/** A setting that is taken at these values alone. */
const only = <const Value extends string | number | boolean>(...values: Value[]) =>
  z
    .literal(values, {
      error: ({ input }) =>
        `${String(JSON.stringify(input)).slice(0, LIMITS.nameLength)} ${NOT_MODELLED}, which takes ${values.join(', ')}`,
    })
    .optional();

/** A list of entries with a `name`, or an object with the names as its keys. */
const named = <Entry extends z.ZodType>(entry: Entry, most: number) =>
  z.preprocess(
    (given) =>
      isRecord(given)
        ? Object.entries(given).map(([name, value]) => (isRecord(value) ? { ...value, name } : value))
        : given,
    z.array(entry).max(most),
  );

const table = <Entry extends z.ZodType>(entry: Entry) =>
  z.array(entry, {
    error: ({ input }) =>
      typeof input === 'string' ? 'names a CSV file, which fareloop does not read; give a list' : undefined,
  });

const label = z.union([z.int().transform(String), nameSchema]);
const factor = z.number().min(0).max(1);
const multiplier = z.number().positive().max(1000).default(1);
const emult = z.number().min(1).max(100).optional();
const cost = z.number().min(0).max(100);
const minutes = z.int().min(0);
const CLOCK = 'must be a local time such as "08:30"';
const clock = z
  .string(CLOCK)
  .regex(/^([01]?\d|2[0-3]):[0-5]\d(:00)?$/, CLOCK)
  .transform((text) => 60 * Number(text.split(':')[0]) + Number(text.split(':')[1]));
const ends = { orig: label, dest: label };

const controls = section(
  {
    sys_k_factor: factor.default(0.1),
    mkt_k_factor: factor.default(0.2),
    simple_k_factor: factor.default(0.4),
    pax_type_k_factor: only(0),
    segment_k_factor: only(0),
    simple_cv100: only(0),
    tot_z_factor: z.number().min(0).max(100).default(2),
    // Arrivals follow the booking curve without further noise, which reproduces the published cases at these values.
    tf_k_factor: only(0, 0.1),
    tf_z_factor: only(1, 2),
    timeframe_demand_allocation: only('pods', 'v2'),
    prorate_revenue: only(true),
    revenue_alpha: only(0),
    max_connect_time: minutes.default(240),
    disable_ap: z.boolean().default(false),
    demand_multiplier: multiplier,
    capacity_multiplier: multiplier,
    connection_builder: section(
      { max_legs: only(1, 2), max_legs_if_nonstop_exists: only(2), existing_paths: only('keep', 'none') },
      /^(nonstop_leg_path_id_alignment|verbosity)$/,
    ).optional(),
  },
  /^(num_trials|num_samples|burn_samples|random_seed|dwm_lite|use_standard_todd_curves|allow_unused_restrictions|update_frequency|show_progress_bar|write_raw_files|base_date|(debug|save)_.*|capture_(choice|demand)_.*)$/,
);

const choiceModel = section({
  name: label,
  kind: only('pods'),
  emult,
  restrictions: z.record(nameSchema, cost).default({}),
  // The older spelling of `restrictions`.
  r1: cost.optional(),
  r2: cost.optional(),
  r3: cost.optional(),
  r4: cost.optional(),
  basefare_mult: only(1),
  reference_price_multiplier: only(1),
});

const carrier = section({
  name: label,
  rm_system: only('FCFS', 'E', 'E_NoDetruncation'),
  truncation_rule: only(3),
  proration_rule: only('distance'),
  history_length: only(26),
  brand_preference: only(1),
});

const place = section(
  {
    name: label,
    lat: z.number().min(-90).max(90).optional(),
    lon: z.number().min(-180).max(180).optional(),
    mct: minutes.default(0),
  },
  /^(label|country|state|time_zone|tz_offset|tags)$/,
);

const leg = section(
  {
    carrier: label,
    fltno: z.int(),
    leg_id: z.int().optional(),
    ...ends,
    dep_time: clock,
    arr_time: clock,
    arr_day: z.int().min(-1).max(2).default(0),
    capacity: z
      .int({ error: ({ input }) => (isRecord(input) ? `by cabin ${NOT_MODELLED}` : undefined) })
      .min(1)
      .max(LIMITS.seats),
    distance: z.number().min(0).optional(),
  },
  /^(tags|(orig|dest)_timezone)$/,
);

const price = z.number().positive().max(1e12);

const demand = section(
  {
    ...ends,
    segment: label,
    base_demand: z.number().min(0).max(LIMITS.customers),
    reference_price: price.optional(),
    reference_fare: price.optional(),
    choice_model: label.optional(),
    curve: label,
    emult,
    dwm_tolerance: only(0),
  },
  /^distance$/,
);

const fare = section({
  carrier: label,
  ...ends,
  booking_class: label,
  price,
  advance_purchase: z.int().min(0).max(LIMITS.days).default(0),
  restrictions: z.array(label).max(LIMITS.restrictions).default([]),
  cabin: only('Y'),
  min_stay: only(0),
});

export const passengerSimFields = section(
  {
    scenario: label.optional(),
    simulation_controls: controls.prefault({}),
    choice_models: named(choiceModel, LIMITS.studyEntries),
    carriers: named(carrier, LIMITS.airlines),
    classes: z.array(label).min(1).max(LIMITS.classes),
    dcps: z.array(z.int().min(0).max(LIMITS.days)).min(1).max(LIMITS.slices),
    booking_curves: named(section({ name: label, curve: z.record(z.string(), factor) }), LIMITS.studyEntries),
    places: named(place, 2 * LIMITS.legs).default([]),
    legs: table(leg).min(1).max(LIMITS.legs),
    paths: table(
      section(
        { ...ends, legs: z.array(z.int()).min(1).max(LIMITS.legsOfTrip) },
        /^(path_id|path_quality_index)$/,
      ),
    ).default([]),
    markets: table(section({ ...ends, demand_multiplier: multiplier }, /^delta_t$/)).default([]),
    demands: table(demand).min(1),
    fares: table(fare).min(1),
    include: z
      .never('names other files, which only the command line reads; give their contents here')
      .optional(),
  },
  /^(db|outputs|tags|snapshot_filters)$/,
);

export type PassengerSimFile = z.output<typeof passengerSimFields>;

const OWN_KEYS = ['include', 'carriers', 'demands', 'simulation_controls', 'choice_models', 'dcps'];

/** Whether a document is PassengerSim's, or a part of one, and not a competition of our own. */
export const isPassengerSim = (document: unknown): document is Record<string, unknown> =>
  isRecord(document) && !('airlines' in document) && OWN_KEYS.some((key) => key in document);
