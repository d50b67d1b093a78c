import { type Interval, sideOf } from '../statistics/intervals.js';
import { pairings } from '../statistics/samples.js';
import { POOLED } from '../study-checks.js';
import { subjectField, subjectsOf } from '../subjects.js';
import { isWorldSetting, pointOf } from '../sweep-settings.js';
import { CAUSES, type Claim } from './claims.js';
import { type Content, type Html, markup } from './drawing/html.js';
import { table } from './drawing/page.js';
import { QUANTITIES } from './figures/figure.js';
import { SEAT_LABELS } from './figures/overbooking.js';
import { narrowing } from './findings.js';
import { formatInterval, formatMean } from './numbers.js';
import { type ArrangedRun, differenceOf } from './run.js';

const MEASURES = ['efficiency', 'revenueGapPercent', 'expectedRevenueGapPercent'] as const;
const MOST_ROWS = 200;
/** Up to this many estimators, every pair has a row. */
const MOST_PAIRED = 6;

export function resultsTable({ sweeps, results, contenders }: ArrangedRun): Html {
  const byLabel = new Map(contenders.map((contender) => [contender.sample.estimator, contender]));
  const pooled = results.filter(({ market, volume }) => market === POOLED && volume === POOLED);
  const seats = pooled[0].emptySeats ? (['deniedBoardings', 'emptySeats'] as const) : [];
  const rows = pooled.slice(0, MOST_ROWS).map((result) => {
    const contender = byLabel.get(result.estimator)!;
    return [
      contender.name,
      ...sweeps.map((_, axis) => String(pointOf(result)[axis] ?? '')),
      ...MEASURES.map((measure) => formatInterval(result[measure])),
      narrowing(result)?.toFixed(1) ?? '–',
      result.loadFactor.toFixed(2),
      ...seats.map((name) => formatMean(result[name]!)),
    ];
  });
  const header = [
    'Estimator',
    ...sweeps.map(({ setting }) => setting),
    ...MEASURES.map((measure) => QUANTITIES[measure].label),
    'Times narrower',
    'Load factor',
    ...seats.map((name) => SEAT_LABELS[name]),
  ];
  const more =
    pooled.length > MOST_ROWS && markup`<p>summary.json has the other ${pooled.length - MOST_ROWS} rows.</p>`;
  return markup`${table(header, rows, 1 + sweeps.length)}${more}`;
}

/** A row for each measure that only some estimators have; nothing where none has any. */
export function estimatorMeasuresTable({ sweeps, results }: ArrangedRun): Content {
  const rows = results
    .filter(({ market, volume }) => market === POOLED && volume === POOLED)
    .flatMap((result) =>
      [
        ...(result.logLikelihood ? [['log-likelihood', result.logLikelihood] as const] : []),
        ...Object.entries(result.own ?? {}),
      ].map(([name, figure]) => [
        result.estimator,
        ...sweeps.map((_, axis) => String(pointOf(result)[axis] ?? '')),
        name,
        formatInterval(figure),
      ]),
    );
  const header = ['Estimator', ...sweeps.map(({ setting }) => setting), 'Measure', 'Mean'];
  const more =
    rows.length > MOST_ROWS && markup`<p>summary.json has the other ${rows.length - MOST_ROWS} rows.</p>`;
  return rows.length > 0 && [table(header, rows.slice(0, MOST_ROWS), header.length - 1), more];
}

export const boldIfReal = (difference: Interval | null): Content =>
  difference && sideOf(difference) !== 0
    ? markup`<b>${formatInterval(difference)}</b>`
    : formatInterval(difference);

export function differencesTable({ byRevenue, baseline: first }: ArrangedRun): Html {
  const pairs =
    byRevenue.length > MOST_PAIRED
      ? byRevenue.filter((own) => own !== first).map((own) => [own, first])
      : pairings(byRevenue);
  const rows = pairs.map(([own, baseline]) => [
    own.name,
    baseline.name,
    ...MEASURES.map((measure) => boldIfReal(differenceOf(own, baseline, measure))),
  ]);
  return table(['Estimator', 'Minus', 'Efficiency', 'Revenue gap, points', 'Expected gap, points'], rows, 2);
}

export function claimsTable(claims: readonly Claim[]): Html {
  const causes = [...new Set(claims.filter(({ agrees }) => !agrees).map(({ cause }) => cause))];
  const rows = claims.map(({ paper, here, agrees, cause }) => [
    paper,
    here,
    agrees ? 'agrees' : markup`<b>differs</b>&nbsp;(${causes.indexOf(cause) + 1})`,
  ]);
  const notes = causes.map((cause) => markup`<li><b>${cause}.</b> ${CAUSES[cause]}</li>`);
  return markup`${table(['The paper', 'This run', 'Verdict'], rows, 3)}<ol>${notes}</ol>`;
}

export function designTables({ study, provenance, contenders, sweeps }: ArrangedRun): Html {
  const {
    name: _name,
    markets: _markets,
    networks: _networks,
    competitions: _competitions,
    volumes,
    estimators,
    ...settings
  } = study;
  const text = (value: unknown): string => (typeof value === 'string' ? value : JSON.stringify(value));
  const described = (options: object): string =>
    Object.entries(options)
      .map(([key, value]) => `${key} ${text(value)}`)
      .join(', ');
  const facts = {
    'fareloop version': provenance.version,
    backend: `${provenance.backend} (${provenance.device})`,
    [subjectField(study)]: subjectsOf(study)
      .map(({ name }) => name)
      .join(', '),
    volumes: described(volumes),
    ...settings,
  };
  const rows = estimators.map(({ label, type, ...options }, index) => {
    const { point } = contenders[index].sample;
    const swept = sweeps
      .filter(({ setting }, axis) => !isWorldSetting(setting) && point[axis] !== null)
      .map(({ setting }) => [setting, 'swept']);
    return [`#${index + 1} ${label}`, type, described({ ...options, ...Object.fromEntries(swept) })];
  });
  return markup`${table(
    ['Setting', 'Value'],
    Object.entries(facts).map(([key, value]) => [key, text(value)]),
    2,
  )}${table(['Estimator', 'Type', 'Options'], rows, 3)}`;
}
