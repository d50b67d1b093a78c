/*
 * An airline route that is not fareloop's model, and shares no code with it. Its customers come in segments, each with
 * its own calendar, booking curve, parties and lognormal willingness to pay. The seed sets its size and its seasons.
 */

export const CLASSES = ['Y', 'B', 'M', 'Q'];
/** Sales open this many days before a departure. */
export const HORIZON = 180;

export interface Segment {
  /** Its share of the passengers who would fly at the lowest fare. */
  share: number;
  /** Days before departure are the sum of `shape` exponential draws, with this mean in all. */
  lead: { shape: number; mean: number };
  /** The chance of a party of 1, 2, 3, … */
  parties: number[];
  /** Lognormal. */
  pays: { median: number; sd: number };
  /** The share who buy the top class or nothing. */
  insists: number;
  cancels: number;
  staysAway: number;
  /** Monday first. */
  weekdays: number[];
  /** The logarithm of its demand moves by this much at the summer's peak, and at Easter and Christmas. */
  summer: number;
  holidays: number;
}

export interface Party {
  lead: number;
  size: number;
  pays: number;
  insists: boolean;
  /** The days before departure at which it would cancel, or −1. */
  cancelLead: number;
  staysAway: boolean;
}

export interface Flight {
  /** Days since 1970. */
  day: number;
  seats: number;
  /** [segment]: the parties that the calendar leads one to expect. */
  expected: number[];
  /** [segment]: the same with the luck of this date, which no calendar holds. */
  actual: number[];
  /** Earliest first. */
  parties: Party[];
}

export interface Route {
  fares: number[];
  segments: Segment[];
  flights: Flight[];
}

export const isoDate = (day: number): string => new Date(day * 864e5).toISOString().slice(0, 10);
export const dayOf = (date: string): number => Date.parse(date) / 864e5;
export const total = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);

const EASTERS = ['2022-04-17', '2023-04-09', '2024-03-31', '2025-04-20', '2026-04-05'].map(dayOf);

/** Marsaglia's xorshift, with the draws that the route needs. */
function dice(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  function uniform(): number {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return ((Math.imul(state, 0x2c1b3c6d) >>> 0) + 0.5) / 2 ** 32;
  }
  for (let warm = 0; warm < 8; warm++) uniform();
  const exponential = (): number => -Math.log(uniform());
  return {
    uniform,
    exponential,
    between: (low: number, high: number): number => low + (high - low) * uniform(),
    normal: (): number => Math.sqrt(2 * exponential()) * Math.cos(2 * Math.PI * uniform()),
  };
}
type Dice = ReturnType<typeof dice>;

/** The share of a segment that would pay the fare. The logistic curve is within 0.0002 of the normal one. */
export function willing({ pays }: Segment, fare: number): number {
  const z = Math.log(fare / pays.median) / pays.sd;
  return 1 / (1 + Math.exp(z * (1.5976 + 0.070566 * z * z)));
}

export const partySize = ({ parties }: Segment): number =>
  total(parties.map((chance, index) => chance * (index + 1)));

function segmentsOf(fares: readonly number[], { between }: Dice): Segment[] {
  const [top, lowest] = [fares[0], fares.at(-1)!];
  const business = between(0.2, 0.35);
  const leisure = {
    share: 0.95 - business,
    lead: { shape: 2, mean: between(40, 60) },
    parties: [0.45, 0.4, 0.15],
    pays: { median: lowest * between(1.3, 1.7), sd: between(0.35, 0.55) },
    insists: 0,
    cancels: 0.08,
    staysAway: 0.03,
    weekdays: [0.9, 0.75, 0.8, 1, 1.3, 1.05, 1.2],
    summer: between(0.4, 0.7),
    holidays: 0.5,
  };
  return [
    leisure,
    {
      share: business,
      lead: { shape: 1, mean: between(7, 12) },
      parties: [0.9, 0.1],
      pays: { median: top * between(0.8, 1.1), sd: between(0.3, 0.45) },
      insists: 1 / 3,
      cancels: 0.15,
      staysAway: 0.08,
      weekdays: [1.35, 1.15, 1.15, 1.25, 1.1, 0.4, 0.6],
      summer: -0.25,
      holidays: -0.7,
    },
    {
      ...leisure,
      share: 0.05,
      lead: { shape: 6, mean: 100 },
      parties: [0, 0, 0, 0, 0, 0, 0, 0.4, 0, 0.3, 0, 0.3],
      pays: { median: lowest * 1.2, sd: 0.25 },
      cancels: 0.2,
      staysAway: 0,
    },
  ];
}

function drawParty(segment: Segment, { uniform, exponential, normal }: Dice): Party {
  const { shape, mean } = segment.lead;
  const lead = (total(Array.from({ length: shape }, exponential)) * mean) / shape;
  let left = uniform();
  return {
    lead,
    size: 1 + segment.parties.findIndex((chance) => (left -= chance) <= 0) || 1,
    pays: segment.pays.median * Math.exp(segment.pays.sd * normal()),
    insists: uniform() < segment.insists,
    cancelLead: uniform() < segment.cancels ? lead * uniform() : -1,
    staysAway: uniform() < segment.staysAway,
  };
}

/**
 * A daily flight from `first` to `last`, with a third more seats on summer Fridays, and 5% growth a year.
 * @param demand The passengers who would fly at the lowest fare outside the summer, over the usual seats.
 */
export function createRoute(seed: number, demand: number, first: number, last: number): Route {
  const random = dice(seed);
  const { between, normal, exponential } = random;
  const usualSeats = 6 * Math.round(between(10, 16));
  const [lowest, step] = [between(60, 90), between(1.4, 1.6)];
  const fares = CLASSES.map((_, index) => Math.round(lowest * step ** (CLASSES.length - 1 - index)));
  const segments = segmentsOf(fares, random);
  const peak = between(195, 220);
  const flights: Flight[] = [];
  for (let day = first, mood = 0; day <= last; day++) {
    const ofYear = day - dayOf(`${isoDate(day).slice(0, 4)}-01-01`);
    const weekday = (day + 3) % 7;
    const summer = Math.exp(-(((ofYear - peak) / 40) ** 2) / 2);
    const holiday = ofYear >= 353 || ofYear < 3 || EASTERS.some((easter) => Math.abs(day - easter) <= 4);
    // Good and bad spells of about two months, with a standard deviation of 6%.
    mood = 0.983 * mood + 0.011 * normal();
    const expected = segments.map((segment) => {
      const season = Math.exp(segment.summer * summer + segment.holidays * Number(holiday));
      const passengers = demand * usualSeats * segment.share * segment.weekdays[weekday] * season;
      const growth = 1.05 ** ((day - last) / 365 + 0.5);
      return (passengers * growth) / partySize(segment) / willing(segment, fares.at(-1)!);
    });
    const luck = mood + 0.08 * normal();
    const actual = expected.map((parties) => parties * Math.exp(luck + 0.08 * normal()));
    const parties: Party[] = [];
    for (const [index, segment] of segments.entries())
      for (let left = actual[index] - exponential(); left > 0; left -= exponential())
        parties.push(drawParty(segment, random));
    flights.push({
      day,
      seats: weekday === 4 && summer > 0.5 ? (usualSeats * 4) / 3 : usualSeats,
      expected,
      actual,
      parties: parties.filter(({ lead }) => lead < HORIZON).sort((a, b) => b.lead - a.lead),
    });
  }
  return { fares, segments, flights };
}
