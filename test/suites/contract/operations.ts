import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as library from '../../../index.js';
import { answerOf, fromRoot, scratchFolder } from '../../helpers/command.js';
import { HISTORY_FILE, MARKET_FILE, smallMarket } from '../../helpers/edge/studies.js';
import { MONDAY, morningExport } from '../../helpers/morning.js';
import type { Subject } from './subject.js';

const textOf = (path: string) => readFileSync(path, 'utf8');
const history = textOf(HISTORY_FILE);
const onSale = await library.simulate(smallMarket, { departures: 140, onSale: 110 });
const market = JSON.stringify(smallMarket);
const RUN = fromRoot('test/fixtures/run-v1');
const run = {
  summary: textOf(join(RUN, 'summary.json')),
  simulations: textOf(join(RUN, 'simulations.jsonl')),
};
const [bookings, settings] = [morningExport(MONDAY, { north: 8 }), 'fit: { capacity: 12 }'];
const out = (name: string) => ['--out', join(scratchFolder(), name)];

/** The same request to each front. */
const CALLS = {
  bounds: {
    parts: { history, market },
    library: () => library.bound(history, smallMarket),
    command: () => answerOf('bound', HISTORY_FILE, '--market', MARKET_FILE),
  },
  comparisons: {
    parts: {
      first: run.summary,
      firstSimulations: run.simulations,
      second: run.summary,
      secondSimulations: run.simulations,
    },
    library: () => library.compare(run, run),
    command: () => answerOf('compare', RUN, RUN),
  },
  plans: {
    parts: { market },
    library: () => library.optimize(smallMarket),
    command: () => answerOf('optimize', '--market', MARKET_FILE),
  },
  'plans?network': {
    parts: { network: 'connection', control: 'decomposition' },
    library: () => library.optimize('connection', { control: 'decomposition' }),
    command: () => answerOf('optimize', '--network', 'connection', '--control', 'decomposition'),
  },
  histories: {
    parts: { market, departures: '3', include: 'bookings' },
    library: () => library.simulate(smallMarket, { departures: 3, include: ['bookings'] }),
    async command() {
      const [history, bookings] = ['history.csv', 'bookings.csv'].map((name) => join(scratchFolder(), name));
      const words = ['--market', MARKET_FILE, '--departures', '3', '--out', history, '--bookings', bookings];
      return {
        ...(await answerOf('simulate', ...words)),
        history: textOf(history),
        bookings: textOf(bookings),
      };
    },
  },
  backtests: {
    parts: { history, market, train: '3', estimator: 'gamma' },
    library: () => library.backtest(history, smallMarket, { train: 3, estimator: ['gamma'] }),
    command: () =>
      answerOf('backtest', HISTORY_FILE, '--market', MARKET_FILE, '--train', '3', '--estimator', 'gamma'),
  },
  forecasts: {
    parts: { history: onSale, market },
    library: () => library.forecast(onSale, smallMarket),
    command() {
      const file = join(scratchFolder(), 'history.csv');
      writeFileSync(file, onSale);
      return answerOf('forecast', file, '--market', MARKET_FILE);
    },
  },
  dailies: {
    parts: { bookings, settings },
    library: () => library.daily(bookings, settings),
    command() {
      const files = ['export.csv', 'settings.yaml'].map((name) => join(scratchFolder(), name));
      for (const [index, text] of [bookings, settings].entries()) writeFileSync(files[index], text);
      return answerOf('daily', files[0], '--settings', files[1], ...out('morning'));
    },
  },
  fits: {
    parts: { history, capacity: '30', name: 'history' },
    library: () => library.fit(history, { capacity: 30, name: 'history' }),
    command: () => answerOf('fit', HISTORY_FILE, '--capacity', '30', ...out('market.json')),
  },
};

/** A front spells the options in a message in its own way. */
const withoutMessages = (answer: unknown) =>
  JSON.parse(
    JSON.stringify(answer, (key, value) =>
      ['notices', 'warnings', 'caveats'].includes(key) ? undefined : value,
    ),
  );

/** Asked once for all hosts. */
const localAnswers = new Map<string, Promise<unknown[]>>();

export function operationsContract(subject: Subject) {
  describe('operations', () => {
    test.each(Object.keys(CALLS))('POST /v1/%s answers as the library and the command do', async (path) => {
      const body = new FormData();
      for (const [name, part] of Object.entries(CALLS[path].parts)) body.set(name, part);
      const response = await subject.api.send(`/v1/${path}`, { method: 'POST', body });
      const answer = withoutMessages(await response.json());
      if (!localAnswers.has(path))
        localAnswers.set(path, Promise.all([CALLS[path].library(), CALLS[path].command()]));
      expect(withoutMessages(await localAnswers.get(path))).toEqual([answer, answer]);
    });
  });
}
