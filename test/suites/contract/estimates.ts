import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { answerOf } from '../../helpers/command.js';
import { HISTORY_FILE, MARKET_FILE, smallMarket } from '../../helpers/edge/studies.js';
import { expectProblem, type Subject } from './subject.js';

const history = readFileSync(HISTORY_FILE, 'utf8');
const file = (content: string | Uint8Array) => new Blob([content]);

const AMBIGUOUS = 'departure,days_before,class,bookings\n03/04/2026,151,Y,1\n';

const answers = new Map<string, unknown>();

/** Asked once for all hosts. */
function commandAnswer(estimator: string) {
  if (!answers.has(estimator))
    answers.set(
      estimator,
      answerOf('estimate', HISTORY_FILE, '--market', MARKET_FILE, '--estimator', estimator),
    );
  return answers.get(estimator);
}

export function estimatesContract(subject: Subject) {
  function estimate(changes: Record<string, string | Blob | undefined> = {}) {
    const body = new FormData();
    const parts = { market: file(readFileSync(MARKET_FILE)), history: file(history), ...changes };
    for (const [name, part] of Object.entries(parts)) if (part !== undefined) body.set(name, part);
    return subject.api.send('/v1/estimates', { method: 'POST', body });
  }

  describe('estimates', () => {
    test.each([undefined, '{type: pf, particles: 200}'])(
      'answer as the command does, with the estimator %s',
      async (estimator) => {
        const expected = await commandAnswer(estimator ?? 'ukf');
        const { notices: _, ...answer } = await (await estimate({ estimator })).json();
        expect(answer).toEqual(expected);
      },
    );

    test('take text parts and other encodings, and pass on what the reader assumed', async () => {
      const clean = await (await estimate()).json();
      expect(await (await estimate({ market: JSON.stringify(smallMarket), history })).json()).toEqual(clean);
      expect(
        await (await estimate({ history: file(Buffer.from(`\uFEFF${history}`, 'utf16le')) })).json(),
      ).toEqual(clean);
      const partial = 'departure,days_before,class,bookings\n1,360,Y,1\n';
      expect(
        await (await estimate({ market: 'domestic', history: file(partial), describe: 'true' })).json(),
      ).toMatchObject({
        notices: expect.arrayContaining([expect.stringContaining('closed')]),
        input: { market: 'domestic', departures: 1 },
      });
    });

    test('are charged for their estimator alone, so gamma takes a market too large for a dense bound', async () => {
      const [slices, classes] = [100, 38];
      const block = (value: number) => ({
        independent: Array(slices).fill(Array(classes).fill(value)),
        volume: Array(slices).fill(value),
        elasticity: Array(3).fill(value),
      });
      const market = JSON.stringify({
        ...smallMarket,
        classes: Array.from({ length: classes }, (_, at) => ({ name: `C${at}`, fare: 200 - at })),
        sliceEdges: Array.from({ length: slices + 1 }, (_, at) => slices - at),
        demand: block(0.1),
        driftSd: block(0.001),
        priorSd: block(0.02),
      });
      const rows = Array.from({ length: 30 }, (_, at) => `${at + 1},100,C0,1,1\n`);
      const history = file(`departure,days_before,class,bookings,open\n${rows.join('')}`);
      const answer = await (await estimate({ market, history, estimator: 'gamma' })).json();
      expect(answer.estimate.independent[0][0]).toBeGreaterThan(0.1);
    });

    test('name the part that is wrong', async () => {
      const cases = [
        [{ history: undefined }, /^history/, /missing/],
        [{ history: file(history.replace('bookings', 'sold_out')) }, /^history/, /bookings/],
        [{ market: MARKET_FILE }, /^market$/, /unknown market/],
        [{ market: file(JSON.stringify({ ...smallMarket, capacity: 0 })) }, /^market\.capacity$/, /capacity/],
        [{ estimator: './own.js' }, /^estimator$/, /local module/],
        [
          { estimator: '{type: pf, particles: 10000000}', market: 'domestic' },
          /^estimator$/,
          /fareloop estimate/,
        ],
        [{ dates: 'sideways' }, /^dates$/, /day-first/],
        [{ estimater: 'gamma' }, /^$/, /did you mean "estimator"/],
        [{ history: file(AMBIGUOUS) }, /^history/, /`dates=day-first`/],
      ] as const;
      for (const [changes, field, detail] of cases)
        expect((await expectProblem(estimate(changes), 422, detail)).errors[0].field).toMatch(field);
      await expectProblem(subject.api.post('/v1/estimates'), 400, /multipart/);
    });
  });
}
