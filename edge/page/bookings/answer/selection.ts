import type { DepartureForecast } from '../../../../engine/analysis/forecast/answer.js';

/** What the user has pointed at: a market, and in it a departure or a range of them. */
export interface Selection {
  market: string;
  /** The departure that was pointed at first. */
  anchor?: string;
  /** The other end of a range, which may lie before it. */
  end?: string;
}

export interface SelectProps {
  onSelect(selection: Selection): void;
}

export function selectedOf(
  departures: DepartureForecast[],
  { anchor, end = anchor }: Selection,
): DepartureForecast[] {
  const ends = [anchor, end].map((label) => departures.findIndex(({ departure }) => departure === label));
  return ends.includes(-1) ? [] : departures.slice(Math.min(...ends), Math.max(...ends) + 1);
}
