import type { FieldIssue } from '../../support/field-issue.js';
import { LIMITS } from '../../support/limits.js';
import { unknownName } from '../../support/parse.js';
import { sum } from '../../support/sum.js';
import { nameKey } from '../../support/text.js';
import type { CompetitionFile } from './fields.js';

type Path = FieldIssue['path'];
type Issues = Generator<FieldIssue>;
type Airline = CompetitionFile['airlines'][number];

/** Past this many, a message no longer lists the names that there are. */
const MOST_LISTED = 30;
/** Finding the nearest name takes time, so the checks stop at this many faults. */
const MOST_ISSUES = 20;

const namesOf = (entries: readonly { name: string }[]): string[] => entries.map(({ name }) => name);

function* repeats(names: readonly string[], path: Path): Issues {
  const seen = new Set<string>();
  for (const [index, name] of names.entries()) {
    if (seen.has(nameKey(name))) yield { path: [...path, index], message: `"${name}" stands twice` };
    seen.add(nameKey(name));
  }
}

/** A check that a name is one of `names`. */
function among(kind: string, names: readonly string[]): (name: string, path: Path) => FieldIssue[] {
  const known = new Set(names.map(nameKey));
  return (name, path) => {
    if (known.has(nameKey(name))) return [];
    const listed = names.length > 0 && names.length <= MOST_LISTED;
    return [{ path, message: listed ? unknownName(kind, name, names) : `unknown ${kind} "${name}"` }];
  };
}

function* timeIssues({ sliceEdges, segments }: CompetitionFile): Issues {
  const rising = sliceEdges.findIndex((edge, index) => edge >= sliceEdges[index - 1]);
  if (rising > 0)
    yield {
      path: ['sliceEdges', rising],
      message: `must be below the edge before it (${sliceEdges[rising - 1]})`,
    };
  if (sliceEdges.at(-1) !== 0)
    yield { path: ['sliceEdges'], message: 'must end with 0, the day of departure' };
  for (const [index, { curve }] of segments.entries()) {
    const path = ['segments', index, 'curve'];
    if (curve.length !== sliceEdges.length - 1)
      yield {
        path,
        message: `has ${curve.length} entries; expected ${sliceEdges.length - 1}, one per slice`,
      };
    else if (curve.at(-1) !== 1 || curve.some((share, slice) => share < curve[slice - 1]))
      yield {
        path,
        message: 'is the share that has come so far, so it must never fall, and must end with 1',
      };
  }
}

function* demandIssues({ segments, markets }: CompetitionFile): Issues {
  const checkSegment = among('segment', namesOf(segments));
  for (const [index, { restrictions }] of segments.entries())
    for (const { message } of repeats(Object.keys(restrictions), []))
      yield { path: ['segments', index, 'restrictions'], message };
  for (const [index, { demand }] of markets.entries()) {
    const path = ['markets', index, 'demand'];
    const names = demand.map(({ segment }) => segment);
    yield* repeats(names, path);
    for (const [at, name] of names.entries()) yield* checkSegment(name, [...path, at, 'segment']);
  }
}

/** The restrictions that any segment names, each once. */
export const restrictionsOf = ({ segments }: CompetitionFile): string[] => [
  ...new Set(segments.flatMap(({ restrictions }) => Object.keys(restrictions).map(nameKey))),
];

function* fareIssues(file: CompetitionFile): Issues {
  const { classes } = file;
  const checkClass = among('class', classes);
  const checkRestriction = among('restriction', restrictionsOf(file));
  const ranks = new Map(classes.map((name, rank) => [nameKey(name), rank]));
  for (const [airline, { markets }] of file.airlines.entries()) {
    for (const [market, { fares }] of markets.entries()) {
      const path = ['airlines', airline, 'markets', market, 'fares'];
      const names = fares.map((fare) => fare.class);
      const faults = [...repeats(names, path)];
      for (const [at, { restrictions }] of fares.entries()) {
        faults.push(...checkClass(names[at], [...path, at, 'class']));
        for (const name of restrictions)
          for (const issue of checkRestriction(name, [...path, at, 'restrictions']))
            yield { ...issue, message: `${issue.message}; a segment must say what it costs, if only 0` };
      }
      yield* faults;
      if (faults.length > 0) continue;
      const ranked = fares.toSorted((a, b) => ranks.get(nameKey(a.class))! - ranks.get(nameKey(b.class))!);
      const wrong = ranked.findIndex(({ fare }, rank) => fare >= ranked[rank - 1]?.fare);
      if (wrong > 0)
        yield {
          path: [...path, fares.indexOf(ranked[wrong]), 'fare'],
          message: `must be below the fare of ${ranked[wrong - 1].class} (${ranked[wrong - 1].fare}), since classes lists the dearest first`,
        };
    }
  }
}

function* routeIssues({ legs, markets }: Airline, path: Path, checkMarket: ReturnType<typeof among>): Issues {
  const checkLeg = among('leg', namesOf(legs));
  yield* repeats(namesOf(legs), [...path, 'legs']);
  yield* repeats(
    markets.map(({ market }) => market),
    [...path, 'markets'],
  );
  for (const [index, { market, paths }] of markets.entries()) {
    const own = [...path, 'markets', index];
    yield* checkMarket(market, [...own, 'market']);
    yield* repeats(
      paths.map((taken) => taken.join('+')),
      [...own, 'paths'],
    );
    for (const [at, taken] of paths.entries()) {
      yield* repeats(taken, [...own, 'paths', at]);
      for (const [place, name] of taken.entries()) yield* checkLeg(name, [...own, 'paths', at, place]);
    }
  }
}

function* distanceIssues({ airlines }: CompetitionFile): Issues {
  if (airlines.every(({ legs }) => legs.every(({ distance }) => distance === undefined))) return;
  for (const [airline, { legs }] of airlines.entries()) {
    const leg = legs.findIndex(({ distance }) => distance === undefined);
    if (leg >= 0)
      yield {
        path: ['airlines', airline, 'legs', leg, 'distance'],
        message: 'is missing; give it for every leg, or for none',
      };
  }
}

/** The mean of a departure, over all markets. */
export const passengersOf = ({ markets }: Pick<CompetitionFile, 'markets'>): number =>
  sum(markets.flatMap(({ demand }) => demand.map(({ passengers }) => passengers)));

function* sizeIssues(file: CompetitionFile): Issues {
  const sold = file.airlines.flatMap(({ markets }) => markets);
  const mixes = sold.flatMap(({ fares }) => fares.map(({ restrictions }) => mixKey(restrictions)));
  const products = sum(sold.map(({ paths, fares }) => paths.length * fares.length));
  const sizes = [
    ['markets', 'passengers a departure', passengersOf(file), LIMITS.customers],
    ['segments', 'restrictions', restrictionsOf(file).length, LIMITS.restrictions],
    ['airlines', 'combinations of restrictions', new Set(mixes).size, LIMITS.classes],
    ['airlines', 'legs', sum(file.airlines.map(({ legs }) => legs.length)), LIMITS.legs],
    ['airlines', 'paths', sum(sold.map(({ paths }) => paths.length)), LIMITS.networkMarkets],
    [
      'airlines',
      'fares on paths times slices',
      products * (file.sliceEdges.length - 1),
      LIMITS.competitionCells,
    ],
  ] as const;
  for (const [field, what, count, most] of sizes)
    if (count > most) yield { path: [field], message: `have ${count} ${what}; the limit is ${most}` };
}

/** The same for all fares with the same restrictions. */
export const mixKey = (restrictions: readonly string[]): string =>
  JSON.stringify([...new Set(restrictions.map(nameKey))].sort());

function* allIssues(file: CompetitionFile): Issues {
  yield* sizeIssues(file);
  yield* repeats(file.classes, ['classes']);
  for (const field of ['segments', 'markets', 'airlines'] as const)
    yield* repeats(namesOf(file[field]), [field]);
  yield* timeIssues(file);
  yield* demandIssues(file);
  const checkMarket = among('market', namesOf(file.markets));
  for (const [index, airline] of file.airlines.entries())
    yield* routeIssues(airline, ['airlines', index], checkMarket);
  yield* distanceIssues(file);
  yield* fareIssues(file);
}

/** What is wrong between the fields of a competition whose fields are each valid. */
export function competitionIssues(file: CompetitionFile): FieldIssue[] {
  const issues: FieldIssue[] = [];
  for (const issue of allIssues(file)) if (issues.push(issue) === MOST_ISSUES) break;
  return issues;
}
