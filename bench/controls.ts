/*
 * What fareloop's booking limits earn on an airline that is not its model, against that airline's own controls and on
 * the same customers. `--airlines`, `--history` and `--seeds` take lists:
 *
 *   npm run bench -- controls --airlines limits,ladder --history 730 --seeds 101,102,103 --every 7
 *
 * With `--no-infer` the export is imported without any availability. The figures do not depend on the host.
 */
import { parseArgs } from 'node:util';
import { z } from 'zod';
import { OWN_CONTROLS, type OwnControl } from './lib/airline/own-controls.js';
import { type Score, takeOver } from './lib/airline/takeover.js';
import { total } from './lib/airline/world.js';
import { printTable } from './lib/report.js';

/** Settings were chosen on the seeds 1 to 9. */
const DEFAULTS = {
  airlines: Object.keys(OWN_CONTROLS).join(),
  history: '730,120',
  seeds: '101,102,103',
  every: '28',
  refit: '56',
  scored: '126',
};

const count = z.coerce.number<string>().int().positive();
const list = <Entry extends z.ZodType<unknown, string>>(entry: Entry) =>
  z
    .string()
    .transform((text) => text.split(','))
    .pipe(z.array(entry));

const { values } = parseArgs({
  options: {
    ...Object.fromEntries(
      Object.entries(DEFAULTS).map(([name, value]) => [name, { type: 'string', default: value } as const]),
    ),
    'no-infer': { type: 'boolean' },
  },
});
const { airlines, history, seeds, ...timing } = z
  .object({
    airlines: list(z.enum(Object.keys(OWN_CONTROLS) as OwnControl[])),
    history: list(count),
    seeds: list(count),
    every: count,
    refit: count,
    scored: count,
  })
  .parse(values);

type Run = Awaited<ReturnType<typeof takeOver>>;

const mean = (figures: readonly number[]): number => total(figures) / figures.length;
const signed = (percent: number): string => `${percent < 0 ? '' : '+'}${percent.toFixed(1)}%`;
const deniedOf = (scores: readonly Score[]): string =>
  ((1e4 * total(scores.map(({ denied }) => denied))) / total(scores.map((each) => each.passengers))).toFixed(
    1,
  );

function figuresOf(runs: readonly Run[]): string[] {
  const [gains, possible] = (['fareloop', 'truth'] as const).map((kind) =>
    runs.map((run) => 100 * (run[kind].revenue / run.own.revenue - 1)),
  );
  return [
    signed(mean(gains)),
    signed(Math.min(...gains)),
    signed(mean(possible)),
    ...(['own', 'fareloop', 'truth'] as const).map((kind) => deniedOf(runs.map((run) => run[kind]))),
  ];
}

const rows = [
  [
    'own controls',
    'days of history',
    'mean',
    'worst',
    'true demand',
    'denied: own',
    'fareloop',
    'true demand',
  ],
];
for (const days of history) {
  for (const own of airlines) {
    const runs: Run[] = [];
    for (const seed of seeds) {
      runs.push(await takeOver({ ...timing, own, seed, history: days, infer: !values['no-infer'] }));
      console.error([own, days, `seed ${seed}`, ...figuresOf(runs.slice(-1)).toSpliced(1, 1)].join(' | '));
    }
    rows.push([own, String(days), ...figuresOf(runs)]);
  }
}
printTable("Revenue against the airline's own controls, and denied boardings in 10,000 passengers", rows);
