import type { CompetitionInput } from '../../model/competition/fields.js';
import { InputError } from '../../support/input-error.js';
import { LIMITS } from '../../support/limits.js';
import { parseWith, unknownName } from '../../support/parse.js';
import { nameKey } from '../../support/text.js';
import { passengerSimFields, type PassengerSimFile } from './fields.js';
import { type Ends, endsKey, groupedBy, keyOf, Timetable } from './paths.js';

type Leg = PassengerSimFile['legs'][number];
type Segment = CompetitionInput['segments'][number];

function refuse(field: string, message: string): never {
  throw new InputError([{ field, message }]);
}

function find<Entry extends { name: string }>(
  kind: string,
  entries: Entry[],
  name: string,
  field: string,
): Entry {
  const names = entries.map((entry) => entry.name);
  return (
    entries.find((entry) => nameKey(entry.name) === nameKey(name)) ??
    refuse(
      field,
      names.length > 0 ? unknownName(kind, name, names) : `names the ${kind} "${name}", and there is none`,
    )
  );
}

const marketName = ({ orig, dest }: Ends): string => `${orig}-${dest}`;

/** A segment of ours has one curve and one choice model, so demands that differ in those become several. */
function convertDemand(file: PassengerSimFile, openings: readonly number[]) {
  const segments = new Map<string, Segment & { name: string }>();
  const multipliers = new Map(file.markets.map((market) => [endsKey(market), market.demand_multiplier]));
  const rows = file.demands.map((demand, index) => {
    const field = `demands[${index}]`;
    const model = find(
      'choice model',
      file.choice_models,
      demand.choice_model ?? demand.segment,
      `${field}.choice_model`,
    );
    const { name: curveName, curve } = find(
      'booking curve',
      file.booking_curves,
      demand.curve,
      `${field}.curve`,
    );
    const emult =
      demand.emult ?? model.emult ?? refuse(`${field}.emult`, 'is missing here and in its choice model');
    const key = keyOf(demand.segment, model.name, curveName, String(emult));
    if (!segments.has(key)) {
      if (segments.size === LIMITS.segments)
        refuse(
          field,
          `makes more than ${LIMITS.segments} combinations of segment, choice model, curve and emult`,
        );
      const taken = [...segments.values()].some(({ name }) => nameKey(name) === nameKey(demand.segment));
      const older = (['r1', 'r2', 'r3', 'r4'] as const).flatMap((name) =>
        model[name] ? [[name, model[name]]] : [],
      );
      segments.set(key, {
        name: taken ? `${demand.segment} ${segments.size + 1}` : demand.segment,
        curve: openings.map(
          (day) =>
            curve[day] ?? refuse('booking_curves', `"${curveName}" has no share for day ${day} of dcps`),
        ),
        emult,
        restrictions: { ...Object.fromEntries(older), ...model.restrictions },
      });
    }
    const volume = file.simulation_controls.demand_multiplier * (multipliers.get(endsKey(demand)) ?? 1);
    return {
      ends: demand,
      segment: segments.get(key)!.name,
      passengers: demand.base_demand * volume,
      referenceFare:
        demand.reference_price ?? demand.reference_fare ?? refuse(`${field}.reference_price`, 'is missing'),
    };
  });
  const byMarket = [...groupedBy(rows, ({ ends }) => endsKey(ends)).values()];
  return {
    segments: [...segments.values()],
    ends: byMarket.map(([{ ends }]) => ends),
    markets: byMarket.map((own) => ({
      name: marketName(own[0].ends),
      demand: own.map(({ segment, passengers, referenceFare }) => ({ segment, passengers, referenceFare })),
    })),
  };
}

/** By market. A market that has any of them gets no others. */
function statedPaths({ legs, paths }: PassengerSimFile): Map<string, { legs: Leg[] }[]> {
  const byId = groupedBy(legs, (leg) => String(leg.leg_id ?? leg.fltno));
  const linked = paths.map((path, index) => {
    const field = `paths[${index}].legs`;
    const taken = path.legs.map((id) => {
      const found = byId.get(String(id)) ?? [];
      return found.length === 1 ? found[0] : refuse(field, `${id} is the number of ${found.length} legs`);
    });
    if (taken.some(({ carrier }) => nameKey(carrier) !== nameKey(taken[0].carrier)))
      refuse(field, 'belong to several carriers, which is not modelled by fareloop');
    return { ...path, legs: taken };
  });
  return groupedBy(linked, endsKey);
}

/** A flight number stands for its leg, unless the flight has several. */
function legNames(legs: readonly Leg[]): Map<Leg, string> {
  const flights = [...groupedBy(legs, ({ carrier, fltno }) => keyOf(carrier, String(fltno))).values()];
  return new Map(
    flights.flatMap((own) =>
      own.map((leg) => [leg, own.length > 1 ? `${leg.fltno} ${marketName(leg)}` : `${leg.fltno}`]),
    ),
  );
}

function convertAirlines(file: PassengerSimFile, markets: readonly Ends[], priced: ReadonlySet<string>) {
  const { capacity_multiplier: seats, disable_ap: noAdvancePurchase } = file.simulation_controls;
  for (const list of ['legs', 'fares'] as const)
    for (const [index, { carrier }] of file[list].entries())
      find('carrier', file.carriers, carrier, `${list}[${index}].carrier`);
  const timetable = new Timetable(file);
  const stated = statedPaths(file);
  const names = legNames(file.legs);
  const fares = groupedBy(file.fares, ({ carrier, orig, dest }) => keyOf(carrier, orig, dest));
  const unplaced = file.legs.findIndex((leg) => !timetable.distance(leg));
  if (unplaced >= 0)
    refuse(`legs[${unplaced}].distance`, 'is missing; give it, or lat and lon of its places');

  function pathsOf(carrier: string, market: Ends): string[][] {
    const own = stated
      .get(endsKey(market))
      ?.map(({ legs }) => legs)
      .filter(([first]) => nameKey(first.carrier) === nameKey(carrier));
    const paths: string[][] = [];
    for (const legs of own ?? timetable.paths(carrier, market))
      if (paths.push(legs.map((leg) => names.get(leg)!)) > LIMITS.pathsOfMarket)
        refuse('legs', `give ${carrier} more than ${LIMITS.pathsOfMarket} paths in ${marketName(market)}`);
    return paths;
  }

  return file.carriers.map(({ name }) => {
    const sold = markets.flatMap((market) => {
      const filed = fares.get(keyOf(name, market.orig, market.dest));
      const paths = filed ? pathsOf(name, market) : [];
      if (!filed || paths.length === 0) return [];
      return {
        market: marketName(market),
        paths,
        fares: filed.map((fare) => ({
          class: fare.booking_class,
          fare: fare.price,
          advancePurchase: noAdvancePurchase ? 0 : fare.advance_purchase,
          // One that no choice model names costs nothing.
          restrictions: fare.restrictions.filter((restriction) => priced.has(nameKey(restriction))),
        })),
      };
    });
    if (sold.length === 0) refuse('carriers', `${name} has no market with demand, fares and a path`);
    const legs = file.legs
      .filter(({ carrier }) => nameKey(carrier) === nameKey(name))
      .map((leg) => ({
        name: names.get(leg)!,
        capacity: Math.round(leg.capacity * seats),
        distance: timetable.distance(leg),
      }));
    return { name, legs, markets: sold };
  });
}

/** A whole configuration of PassengerSim as a competition, which is still to be checked. */
export function fromPassengerSim(document: unknown): CompetitionInput {
  const file = parseWith(passengerSimFields, document);
  const controls = file.simulation_controls;
  const openings = file.dcps.filter((day) => day > 0);
  const { segments, ends, markets } = convertDemand(file, openings);
  const priced = new Set(segments.flatMap(({ restrictions = {} }) => Object.keys(restrictions).map(nameKey)));
  return {
    name: file.scenario,
    classes: file.classes,
    sliceEdges: [...openings, 0],
    variation: {
      all: controls.sys_k_factor,
      market: controls.mkt_k_factor,
      segment: controls.simple_k_factor,
      dispersion: controls.tot_z_factor,
    },
    segments,
    markets,
    airlines: convertAirlines(file, ends, priced),
  };
}
