import * as Plot from '@observablehq/plot';
import { DOMParser } from 'linkedom/worker';
import { INK, type Look } from './colours.js';
import { drawable, Html, markup } from './html.js';
import { FONT_SIZE, LINE_HEIGHT, textWidth, wrap } from './labels.js';

const WIDTH = 760;
const PADDING = 10;
/** For an upright axis label, the ticks, and the gaps beside them. */
const AXIS_LABEL_ROOM = 25;

export interface Panel {
  title?: string;
  /** The layout sets the width. Colours and symbols are taken literally unless a scale says otherwise. */
  plot: Plot.PlotOptions;
}

export interface LegendEntry extends Look {
  name: string;
  hollow?: boolean;
}

export interface DrawingLayout {
  /** By default that of a page. */
  width?: number;
  /** By default all panels stand in one row. */
  columns?: number;
  /** Room on the left, into which the panels of the first column may write. */
  gutter?: number;
  legend?: readonly LegendEntry[];
}

/** A piece of a figure, drawn from its own top left corner. */
interface Band {
  height: number;
  content: Html | Html[];
}

function render(options: Plot.PlotOptions): Element {
  // An XML document, because linkedom does not escape the attributes of an HTML one.
  const document = new DOMParser().parseFromString('<svg/>', 'image/svg+xml') as unknown as Document;
  return Plot.plot({ ...options, document, figure: false });
}

/** Draws a plot, and again with a wider left margin where its tick labels would reach the axis label. */
function fitted(plot: Plot.PlotOptions & { marginLeft: number }): { svg: Element; marginLeft: number } {
  const svg = render(plot);
  const ticks = [...svg.querySelectorAll('[aria-label="y-axis tick label"] text')];
  const widest = Math.max(0, ...ticks.map(({ textContent }) => textWidth(textContent ?? '')));
  // DejaVu, which stands in for Helvetica on many Linux systems, is a tenth wider.
  const marginLeft = Math.ceil(AXIS_LABEL_ROOM + 1.1 * widest);
  return plot.y?.label && ticks.length > 0 && marginLeft > plot.marginLeft
    ? { svg: render({ ...plot, marginLeft }), marginLeft }
    : { svg, marginLeft: plot.marginLeft };
}

function marksOf(svg: Element): Html {
  svg.querySelector('style')?.remove();
  const marks = drawable([...svg.children].join(''));
  return new Html(
    marks.replaceAll(/ (?:d|transform|c?[xy][12]?|width|height)="[^"<>]*"(?=[^<>]*>)/g, roundNumbers),
  );
}

const roundNumbers = (attribute: string): string => attribute.replaceAll(/(\.\d\d)\d+/g, '$1');

const moved = (x: number, y: number, content: Band['content']): Html =>
  markup`<g transform="translate(${x},${y})">${content}</g>`;

function legendBand(entries: readonly LegendEntry[], room: number): Band {
  const widths = entries.map(({ name }) => textWidth(name) + 36);
  const inOneRow = widths.reduce((total, width) => total + width, 0) <= room;
  const columnWidth = Math.min(room, Math.max(...widths));
  const columns = inOneRow ? entries.length : Math.floor(room / columnWidth);
  const placed = entries.map((entry, index) => ({
    ...entry,
    x:
      8 +
      (inOneRow
        ? widths.slice(0, index).reduce((x, width) => x + width, 0)
        : (index % columns) * columnWidth),
    y: 8 + 18 * Math.floor(index / columns),
  }));
  const height = 18 * Math.ceil(entries.length / columns) + 8;
  const svg = render({
    width: room,
    height,
    x: { type: 'identity', axis: null },
    y: { type: 'identity', axis: null },
    marks: [
      Plot.dot(placed, {
        x: 'x',
        y: 'y',
        r: 4,
        symbol: 'symbol',
        stroke: 'colour',
        fill: ({ colour, hollow }: LegendEntry) => (hollow ? 'white' : colour),
      }),
      Plot.text(placed, { x: 'x', y: 'y', text: 'name', textAnchor: 'start', dx: 11 }),
    ],
  });
  return { height, content: marksOf(svg) };
}

function panelBand(panels: readonly Panel[], width: number, gutter: number): Band {
  const axis = { labelAnchor: 'center', labelArrow: 'none', tickSize: 4 } as const;
  const plots = panels.map(({ plot }) => ({
    width,
    height: 220,
    marginTop: 10,
    marginRight: 16,
    marginBottom: 42,
    marginLeft: 62,
    ...plot,
    x: { ...axis, labelOffset: 35, ...plot.x },
    y: { ...axis, ...plot.y },
  }));
  const drawn = plots.map(fitted);
  // Bold letters are a tenth wider.
  const titles = panels.map(({ title }, at) =>
    title ? wrap(title, (width - drawn[at].marginLeft) / 1.1) : [],
  );
  const top = LINE_HEIGHT * Math.max(...titles.map((lines) => lines.length));
  const content = drawn.map(({ svg, marginLeft }, at) => {
    const title = titles[at].map(
      (line, index) =>
        markup`<text x="${marginLeft}" y="${top + LINE_HEIGHT * (index + 1 - titles[at].length) - 2}" text-anchor="start" font-weight="bold">${line}</text>`,
    );
    return moved(gutter + at * width, 0, [...title, moved(0, top, marksOf(svg))]);
  });
  return { height: top + Math.max(...plots.map(({ height }) => height)) + 6, content };
}

/** Draws plots in a grid, as one SVG on white that stands alone as a file and also goes into a page. */
export function drawSvg(description: string, panels: readonly Panel[], layout: DrawingLayout = {}): Html {
  const { width = WIDTH, columns = panels.length, gutter = 0, legend = [] } = layout;
  const room = width - 2 * PADDING;
  const bands = legend.length > 0 ? [legendBand(legend, room)] : [];
  for (let first = 0; first < panels.length; first += columns) {
    bands.push(
      panelBand(panels.slice(first, first + columns), Math.floor((room - gutter) / columns), gutter),
    );
  }
  let height = PADDING;
  const body = bands.map((band) => {
    height += band.height;
    return moved(PADDING, height - band.height, band.content);
  });
  return markup`<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" role="img" aria-label="${description}" font-family="Helvetica, Arial, sans-serif" font-size="${FONT_SIZE}" text-anchor="middle" color="${INK}" fill="currentColor"><rect width="${width}" height="${height}" fill="white"/>${body}</svg>`;
}
