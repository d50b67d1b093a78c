import * as Plot from '@observablehq/plot';
import type { Network } from '../../../engine/model/network.js';
import { average } from '../../statistics/intervals.js';
import { measuredBySize, type SizeMeasure, SIZES } from '../../statistics/market-sizes.js';
import { subjectsOf } from '../../subjects.js';
import { COLOURS, FAINT, MUTED } from '../drawing/colours.js';
import { shorten } from '../drawing/labels.js';
import { drawSvg, type Panel } from '../drawing/svg.js';
import { type ArrangedRun, MOST_DRAWN, samplesAlong } from '../run.js';
import { placeLegs } from './airports.js';
import { type Quantity, tickText } from './axis.js';
import { atLastValue, type Figure, figureOf } from './figure.js';
import { drawLines } from './lines.js';

/** Past this many legs a map is not legible, and each leg is a dot. */
const MOST_MAPPED = 16;
const WIDTH = 740;
/** In pixels: from an airport to its legs' ends, and between two legs that join the same airports. */
const AIRPORT_RADIUS = 22;
const LANE = 9;

interface FlownLeg {
  name: string;
  capacity: number;
  loadFactor: number;
  bidPrice: number;
}

function mapPanel(network: Network, legs: readonly FlownLeg[]): Panel {
  const ends = placeLegs(network);
  const airports = [...new Set(ends.flat())];
  const height = airports.every(({ y }) => Math.abs(y) < 0.01) ? 140 : 520;
  const [wide, tall] = (['x', 'y'] as const).map((axis) =>
    Math.max(0.01, ...airports.map((airport) => Math.abs(airport[axis]))),
  );
  const pixels = ({ x, y }: { x: number; y: number }) => [
    WIDTH / 2 + (x / wide) * (WIDTH / 2 - 60),
    height / 2 - (y / tall) * (height / 2 - 40),
  ];
  const largest = Math.max(...legs.map(({ capacity }) => capacity));
  const arrows = legs.map((leg, index) => {
    const [[x1, y1], [x2, y2]] = ends[index].map(pixels);
    const length = Math.hypot(x2 - x1, y2 - y1);
    const [dx, dy] = [(x2 - x1) / length, (y2 - y1) / length];
    const lane = ends
      .slice(0, index)
      .filter(([from, to]) => from === ends[index][0] && to === ends[index][1]).length;
    // Each leg keeps to its right, so that the two directions lie side by side.
    const at = (along: number, aside: number) => [x1 + along * dx - aside * dy, y1 + along * dy + aside * dx];
    const aside = LANE + 32 * lane;
    return {
      from: at(AIRPORT_RADIUS + 8, aside),
      to: at(length - AIRPORT_RADIUS - 8, aside),
      label: at(length / 2, aside + 14),
      angle: (Math.atan(dy / dx) * 180) / Math.PI,
      width: 1.5 + (4 * leg.capacity) / largest,
      opacity: 0.2 + 0.8 * leg.loadFactor ** 3,
      text: `${shorten(leg.name, 10)}: ${Math.round(100 * leg.loadFactor)}% of ${leg.capacity}, bid ${tickText(Number(leg.bidPrice.toPrecision(2)))}`,
    };
  });
  const pixelScale = { type: 'identity', axis: null } as const;
  const marks = [
    arrows.map(({ from, to, label, angle, width, opacity, text }) => [
      Plot.arrow([0], {
        x1: () => from[0],
        y1: () => from[1],
        x2: () => to[0],
        y2: () => to[1],
        stroke: COLOURS.blue,
        strokeWidth: width,
        strokeOpacity: opacity,
        headLength: 14 / Math.sqrt(width),
      }),
      Plot.text([label], { text: () => text, rotate: angle }),
    ]),
    Plot.dot(airports.map(pixels), { r: AIRPORT_RADIUS, fill: FAINT, stroke: MUTED }),
    Plot.text(airports.map(pixels), {
      text: airports.map(({ name }) => shorten(name, 5)),
      fontWeight: 'bold',
    }),
  ];
  return { plot: { height, x: pixelScale, y: pixelScale, marks } };
}

const dotsPanel = (legs: readonly FlownLeg[]): Panel => ({
  plot: {
    height: 300,
    x: { label: 'Load factor', domain: [0, 1], grid: true },
    y: { label: 'Bid price, in currency', zero: true, nice: true, grid: true, tickFormat: tickText },
    r: { range: [0, 7] },
    marks: [Plot.dot(legs, { x: 'loadFactor', y: 'bidPrice', r: 'capacity', stroke: COLOURS.blue })],
  },
});

/** Each network at its largest volume, under the estimator that loses least. */
function mapFigures({ study, byRevenue: [best] }: ArrangedRun): (Figure | null)[] {
  const [volume] = Object.entries(study.volumes).reduce((largest, entry) =>
    entry[1] > largest[1] ? entry : largest,
  );
  return subjectsOf(study)
    .slice(0, MOST_DRAWN.panels)
    .map(({ name, network }, place) => {
      const rows =
        best.sample.cells.find(([first]) => first.market === name && first.volume === volume) ?? [];
      const flown = rows.flatMap((row) => row.network?.legs ?? []);
      if (!network || flown.length === 0) return null;
      const legs = network.legs.map((leg, index) => ({
        ...leg,
        loadFactor: average(flown.map(({ loadFactor }) => loadFactor[index])),
        bidPrice: average(flown.map(({ bidPrice }) => bidPrice[index])),
      }));
      const mapped = legs.length <= MOST_MAPPED;
      return figureOf(
        place === 0 ? 'network' : `network-${place + 1}`,
        `The legs of ${name} at volume ${volume} under ${best.name}: the mean load, and the mean bid price as sales open. ${mapped ? 'A wider arrow has more seats, and a darker one is fuller.' : 'A larger dot has more seats.'}`,
        (description) => drawSvg(description, [mapped ? mapPanel(network, legs) : dotsPanel(legs)]),
      );
    });
}

const BY_SIZE: (Quantity & { measure: SizeMeasure })[] = [
  { measure: 'efficiency', label: 'Efficiency', reference: 1, linear: true },
  { measure: 'lostRevenuePercent', label: 'Lost revenue, %' },
  { measure: 'coverage', label: 'Coverage', reference: 0.95, linear: true },
];

function sizeFigures(run: ArrangedRun): (Figure | null)[] {
  const [sweep, ...others] = run.sweeps;
  const sizes = [...SIZES.keys()].filter((size) =>
    measuredBySize(run.drawn[0].sample, size, 'lostRevenuePercent'),
  );
  const axis = { setting: 'passengers at a departure', values: sizes.map((size) => SIZES[size].name) };
  const bySize = figureOf(
    'network-sizes',
    "Efficiency, lost revenue and the coverage of 95% intervals by the size of the market, with 95% intervals. A market's lost revenue is what its offers earned less than the best ones, net of the bid prices of the true demand.",
    (description) =>
      drawLines(
        description,
        axis,
        run.drawn,
        BY_SIZE.map(({ measure, ...quantity }) => ({
          ...quantity,
          of: ({ sample }) => sizes.map((size) => measuredBySize(sample, size, measure)),
        })),
      ),
  );
  if (!sweep) return [bySize];
  const overSweep = figureOf(
    'network-sizes-sweep',
    `Lost revenue over ${sweep.setting} by the size of the market, with 95% intervals.`,
    (description) =>
      drawLines(
        description,
        sweep,
        run.drawn,
        sizes.map((size) => ({
          title: `Markets of ${SIZES[size].name} passengers`,
          label: 'Lost revenue, %',
          of: (contender) =>
            samplesAlong(contender, 0).map((sample) => measuredBySize(sample, size, 'lostRevenuePercent')),
        })),
      ),
  );
  return [...atLastValue(run, [bySize]), ...atLastValue({ sweeps: others }, [overSweep])];
}

/** Nothing for a study without networks. */
export const networkFigures = (run: ArrangedRun): (Figure | null)[] =>
  run.study.networks ? [...atLastValue(run, mapFigures(run)), ...sizeFigures(run)] : [];
