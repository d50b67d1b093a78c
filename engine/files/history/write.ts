import { type CsvCell, toCsv } from '../csv.js';
import type { Departure, History, MarketLayout } from './history.js';

export type WrittenDeparture = Pick<Departure, 'label' | 'bookings'> &
  Partial<Pick<Departure, 'open' | 'allBookings' | 'cancellations' | 'noShows' | 'fares' | 'capacity'>> & {
    /** [slice]: 1 where nothing is known of the slice, which then gets no rows. */
    unobserved?: Uint8Array;
  };

export interface WrittenMarket {
  /** Missing in a history without a market column. */
  name?: string;
  classes: readonly { name: string; fare?: number }[];
  sliceEdges: readonly number[];
  departures: readonly WrittenDeparture[];
}

type CellOf = (market: WrittenMarket, departure: WrittenDeparture, cell: number) => CsvCell;

const classOf = ({ classes }: WrittenMarket, cell: number) => classes[cell % classes.length];
const sliceOf = ({ classes }: WrittenMarket, cell: number): number => Math.floor(cell / classes.length);

const noShowsOf: CellOf = (market, { noShows }, cell) =>
  sliceOf(market, cell) === market.sliceEdges.length - 2 ? noShows![cell % market.classes.length] : 0;

const fareOf: CellOf = (market, { fares }, cell) =>
  fares && !Number.isNaN(fares[cell]) ? fares[cell] : classOf(market, cell).fare;

/** The columns for which there is something to write. */
function columnsOf(markets: readonly WrittenMarket[], asOf?: string): [string, CellOf][] {
  const [first] = markets;
  const [sample] = first.departures;
  const columns: [string, unknown, CellOf][] = [
    ['market', first.name !== undefined, ({ name }) => name],
    ['departure', true, (_, { label }) => label],
    ['days_before', true, (market, _, cell) => market.sliceEdges[sliceOf(market, cell)]],
    ['class', true, (market, _, cell) => classOf(market, cell).name],
    ['bookings', true, (_, { bookings, allBookings = bookings }, cell) => allBookings[cell]],
    ['open', sample?.open, (_, { open }, cell) => open![cell]],
    ['fare', markets.some(({ classes }) => classes.some(({ fare }) => fare !== undefined)), fareOf],
    ['cancellations', sample?.cancellations, (_, { cancellations }, cell) => cancellations![cell]],
    ['no_shows', sample?.noShows, noShowsOf],
    [
      'capacity',
      markets.some(({ departures }) => departures.some(({ capacity }) => capacity !== undefined)),
      (_, { capacity }) => capacity,
    ],
    ['as_of', asOf !== undefined, () => asOf],
  ];
  return columns.filter(([, wanted]) => wanted).map(([heading, , cellOf]) => [heading, cellOf]);
}

/** A history of one or many markets as CSV, a piece for each departure. `asOf` is the day that it shows. */
export function* writeMarkets(markets: readonly WrittenMarket[], asOf?: string): Generator<string> {
  const columns = columnsOf(markets, asOf);
  yield toCsv([columns.map(([heading]) => heading)]);
  for (const market of markets) {
    for (const departure of market.departures) {
      const rows: CsvCell[][] = [];
      for (let cell = 0; cell < departure.bookings.length; cell++)
        if (!departure.unobserved?.[sliceOf(market, cell)])
          rows.push(columns.map(([, cellOf]) => cellOf(market, departure, cell)));
      yield toCsv(rows);
    }
  }
}

/** The history of one market as CSV. It has an `open` column where availability is known. */
export const writeHistory = (
  { departures, asOf }: Pick<WrittenMarket, 'departures'> & Pick<History, 'asOf'>,
  { classes, sliceEdges }: MarketLayout,
): Generator<string> => writeMarkets([{ classes, sliceEdges, departures }], asOf?.label);
