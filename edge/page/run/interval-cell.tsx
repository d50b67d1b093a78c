import type { Interval } from '../../../experiments/statistics/intervals.js';

/** The range over which the cells of a column draw their intervals. */
interface Scale {
  least: number;
  most: number;
  ideal?: number;
}

export function scaleOf(intervals: readonly (Interval | null | undefined)[], ideal?: number): Scale {
  const ends = intervals.flatMap((each) => (each ? [each.low ?? each.mean, each.high ?? each.mean] : []));
  if (ideal !== undefined) ends.push(0, ideal);
  return { least: Math.min(...ends), most: Math.max(...ends), ideal };
}

interface Props {
  label: string;
  interval?: Interval | null;
  scale: Scale;
  write(value: number): string;
}

export function IntervalCell({ label, interval, scale: { least, most, ideal }, write }: Props) {
  if (!interval) return <td data-label={label}>–</td>;
  const { mean, low, high } = interval;
  const place = (value: number): string => `${(100 * (value - least)) / (most - least || 1)}%`;
  const places = `--low: ${place(low ?? mean)}; --mean: ${place(mean)}; --high: ${place(high ?? mean)}`;
  return (
    <td data-label={label}>
      <b>{write(mean)}</b>{' '}
      <small>{low === null || high === null ? 'no interval' : `${write(low)} to ${write(high)}`}</small>
      <div class="interval" style={places}>
        {ideal !== undefined && <u style={`left: ${place(ideal)}`} />}
        <i />
      </div>
    </td>
  );
}
