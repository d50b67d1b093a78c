import jStat from 'jstat';
import { inverse, Matrix } from 'ml-matrix';
import { test } from 'vitest';
import type { Observation } from '../../../kernels/observation.js';
import { expectClose } from '../../../test/helpers/close.js';
import { differentiate, openCells, rates } from '../../../test/helpers/dense.js';
import { estimatorFor, learn, variancesOf } from '../../../test/helpers/estimators.js';
import { observationOf, small, smallDeparture } from '../../../test/helpers/markets.js';
import { scaleBlock, toVector } from '../../model/block.js';
import type { Market } from '../../model/market-fields.js';

const sliceOf = [0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 2, 0, 1, 2];
const anchors = [15, 16, 17];
const other = observationOf(
  [
    [0, 0, 0, 30],
    [0, 4, 0, 0],
    [0, 0, 0, 0],
  ],
  [
    [1, 1, 1, 1],
    [1, 0.6, 0, 0],
    [1, 1, 1, 0.5],
  ],
);
const departures = [smallDeparture, other, smallDeparture, smallDeparture];

/** Slices keep only the covariance that runs through the elasticities. */
function project(covariance: Matrix) {
  const cross = covariance.subMatrixColumn(anchors);
  const through = cross.mmul(inverse(cross.subMatrixRow(anchors))).mmul(cross.transpose());
  sliceOf.forEach((slice, row) =>
    sliceOf.forEach(
      (otherSlice, column) => slice === otherSlice || covariance.set(row, column, through.get(row, column)),
    ),
  );
}

/** The filter on one dense covariance. */
function denseGamma(market: Market, seen: Observation[], projected: boolean) {
  let mean = [...toVector(market.demand)];
  const covariance = Matrix.diag([...toVector(market.priorSd!)]).pow(2);
  for (const [index, departure] of seen.entries()) {
    if (index > 0) covariance.add(Matrix.diag([...toVector(market.driftSd)]).pow(2));
    if (projected) project(covariance);
    const prior = mean.map((value, at) => Math.max(value, Math.sqrt(covariance.get(at, at)) / 2));
    const first = rates(market, prior, departure);
    const jacobian = differentiate((state) => rates(market, state, departure), prior);
    const shift = Matrix.zeros(mean.length, 1);
    for (const [row, cell] of openCells(departure).entries()) {
      const gradient = jacobian.getRowVector(row);
      const spread = covariance.mmul(gradient.transpose());
      const [f, v, b] = [
        Math.max(first[row] / 10, first[row] + gradient.dot(shift)),
        gradient.dot(spread),
        departure.bookings[cell],
      ];
      shift.add(Matrix.mul(spread, (b - f) / (v + f)));
      covariance.sub(spread.mmul(spread.transpose()).mul((1 - (f * f + b * v) / (f + v) ** 2) / v));
    }
    mean = prior.map((value, at) => Math.max(1e-6, value + shift.get(at, 0)));
  }
  return { mean, variances: covariance.diag() };
}

test.each([1, 10])('gamma equals a dense implementation, with %s times the prior', async (width) => {
  const market = { ...small, priorSd: scaleBlock(small.priorSd!, width) };
  const filter = await learn(await estimatorFor('gamma', market), departures);
  const expected = denseGamma(market, departures, true);
  expectClose(filter.estimate, expected.mean, 1e-7);
  expectClose(variancesOf(filter), expected.variances, 1e-7);
});

test('rbpf is the gamma filter when the elasticities are known', async () => {
  const market = {
    ...small,
    priorSd: scaleBlock(small.priorSd!, 1, 0),
    driftSd: scaleBlock(small.driftSd, 1, 0),
  };
  const filter = await learn(await estimatorFor({ type: 'rbpf', particles: 5 }, market), departures);
  const expected = denseGamma(market, departures, false);
  expectClose(filter.estimate, expected.mean, 1e-5);
  expectClose(variancesOf(filter), expected.variances, 1e-4, 1e-12);
});

test.each([0, 1, 2.5, 40])('rbpf weighs %s bookings by the negative binomial', async (count) => {
  // One open cell: given the elasticities its rate has a known mean and variance, and so a Gamma prior.
  const seen = observationOf(
    [[count, 0, 0, 0]],
    [
      [1, 0, 0, 0],
      [0, 0, 0, 0],
      [0, 0, 0, 0],
    ],
  );
  const filter = await estimatorFor({ type: 'rbpf', particles: 8, resampleBelow: 0 }, small);
  await filter.update(seen);
  const { particles, logWeights } = await filter.save!();
  const expected = Array.from(logWeights, (_, particle) => {
    const elasticities = Array.from(particles)
      .slice((particle * particles.length) / 8)
      .slice(0, 3);
    const [share] = rates(small, [...Array(12).fill(0), 1, 0, 0, ...elasticities], seen);
    const mean = small.demand.independent[0][0] + share * small.demand.volume[0];
    const variance = small.priorSd!.independent[0][0] ** 2 + (share * small.priorSd!.volume[0]) ** 2;
    const [shape, rate] = [(mean * mean) / variance, mean / variance];
    return (
      jStat.gammaln(shape + count) -
      jStat.gammaln(shape) +
      shape * Math.log(rate / (1 + rate)) -
      count * Math.log(1 + rate)
    );
  });
  expectClose(
    logWeights,
    expected.map((value) => value - Math.max(...expected)),
    0,
    1e-4,
  );
});
