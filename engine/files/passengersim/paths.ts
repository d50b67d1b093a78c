import { nameKey } from '../../support/text.js';
import type { PassengerSimFile } from './fields.js';

type Leg = PassengerSimFile['legs'][number];
export type Ends = Pick<Leg, 'orig' | 'dest'>;

const EARTH_MILES = 3958.8;
const DAY = 24 * 60;

export const keyOf = (...names: string[]): string => JSON.stringify(names.map(nameKey));
export const endsKey = ({ orig, dest }: Ends): string => keyOf(orig, dest);

export function groupedBy<Item>(items: readonly Item[], key: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const name = key(item);
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name)!.push(item);
  }
  return groups;
}

/** The legs of a file, and the paths that they make. */
export class Timetable {
  private readonly places: ReadonlyMap<string, PassengerSimFile['places'][number]>;
  private readonly leaving: ReadonlyMap<string, Leg[]>;
  private readonly between: ReadonlyMap<string, Leg[]>;

  constructor(private readonly file: PassengerSimFile) {
    this.places = new Map(file.places.map((place) => [nameKey(place.name), place]));
    this.leaving = groupedBy(file.legs, ({ carrier, orig }) => keyOf(carrier, orig));
    this.between = groupedBy(file.legs, ({ carrier, orig, dest }) => keyOf(carrier, orig, dest));
  }

  /** The great circle, where both places say where they lie. Whole miles hide the last digits of the host's sine. */
  miles({ orig, dest }: Ends): number | undefined {
    const [from, to] = [orig, dest].map((name) => this.places.get(nameKey(name)));
    const angles = [from?.lat, from?.lon, to?.lat, to?.lon].map(
      (degrees) => ((degrees ?? NaN) * Math.PI) / 180,
    );
    const [north, east, toNorth, toEast] = angles;
    const haversine =
      Math.sin((toNorth - north) / 2) ** 2 +
      Math.cos(north) * Math.cos(toNorth) * Math.sin((toEast - east) / 2) ** 2;
    const miles = Math.round(2 * EARTH_MILES * Math.asin(Math.sqrt(haversine)));
    return miles > 0 ? miles : undefined;
  }

  distance(leg: Leg): number | undefined {
    return leg.distance || this.miles(leg);
  }

  /** The carrier's nonstop legs, and its connections over one stop that are neither too slow nor too far round. */
  *paths(carrier: string, market: Ends): Generator<Leg[]> {
    const { max_connect_time: longest, connection_builder: builder } = this.file.simulation_controls;
    yield* (this.between.get(keyOf(carrier, market.orig, market.dest)) ?? []).map((leg) => [leg]);
    if (builder?.max_legs === 1) return;
    for (const first of this.leaving.get(keyOf(carrier, market.orig)) ?? []) {
      const shortest = this.places.get(nameKey(first.dest))?.mct ?? 0;
      for (const second of this.between.get(keyOf(carrier, first.dest, market.dest)) ?? []) {
        // Both times are local to the stop.
        const wait = second.dep_time - first.arr_time - first.arr_day * DAY;
        if (wait >= shortest && wait <= longest && !this.isDetour([first, second], market))
          yield [first, second];
      }
    }
  }

  /** PassengerSim's default rule of circuity. */
  private isDetour([first, second]: Leg[], market: Ends): boolean {
    const direct = this.miles(market) ?? Infinity;
    return this.distance(first)! + this.distance(second)! > (direct < 2000 ? 1.5 : 1.3) * direct;
  }
}
