import jStat from 'jstat';
import { expect, test } from 'vitest';
import { Random, randomKey } from '../../../kernels/random.js';
import { duopoly, linked } from '../../../test/helpers/competitions.js';
import { CensoredNormal, normalHazard } from './censored-normal.js';
import { LegEmsr } from './leg-emsr.js';

const { normal } = jStat as any;

test('the hazard is that of the normal distribution', () => {
  for (let z = -8; z < 6; z += 0.37)
    expect(normalHazard(z) / (normal.pdf(z, 0, 1) / normal.cdf(-z, 0, 1))).toBeCloseTo(1, 2);
});

test('EM gives back the mean of demand that limits have cut off', () => {
  const size = 4000;
  const random = new Random(randomKey('test'));
  const demand = Float64Array.from({ length: size }, () => 40 + 8 * random.normal());
  const limits = demand.map(() => 30 + Math.floor(20 * random.uniform()));
  const counts = demand.map((wanted, at) => Math.min(wanted, limits[at]));
  const closed = Int32Array.from(demand, (wanted, at) => Number(wanted > limits[at]));
  const mean = () => counts.reduce((sum, count) => sum + count) / size;
  expect(mean()).toBeLessThan(37);
  new CensoredNormal(size).lift(counts, size, closed, 0);
  // Half of the counts are cut off, which leaves about half of the information.
  expect(Math.abs(mean() - 40)).toBeLessThan((4 * 8) / Math.sqrt(size / 2));
});

test('the protection is that of EMSR-b, from the bookings to come and the fares earned within the window', () => {
  const competition = linked(duopoly());
  const system = new LegEmsr(competition, competition.airlines[0], 3, false);
  // Y sells 10 at first and `late` at last, for 400 each. M sells `late` at first for 200, and Q nothing.
  for (const late of [900, 10, 20, 30]) {
    const bookings = Uint16Array.of(10, late, 0, 0, 0, 0, late, 0, 0);
    system.learn({
      bookings,
      closed: new Uint8Array(9),
      revenue: Float64Array.of(400 * (10 + late), 200 * late, 0),
    });
  }
  const levels = new Float64Array(9);
  system.protect(levels);
  const level = (mean: number, variance: number, ratio: number) =>
    Math.round(normal.inv(1 - ratio, mean, Math.sqrt(variance)));
  const late = [0, level(20, 100, 200 / 400), level(20, 100, 100 / 400)];
  expect([...levels]).toEqual([0, level(30, 100, 200 / 400), level(50, 200, 100 / 320), ...late, ...late]);
});
