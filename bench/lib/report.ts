import { formatTable } from '../../cli/output.js';

export interface Target {
  text: string;
  holds(value: number): boolean;
}

export const atLeast = (least: number, unit = '×'): Target => ({
  text: `≥ ${least}${unit}`,
  holds: (value) => value >= least,
});
export const atMost = (most: number, unit = '×'): Target => ({
  text: `≤ ${most}${unit}`,
  holds: (value) => value <= most,
});

export const verdict = (value: number, target: Target): string[] => [
  target.text,
  target.holds(value) ? 'met' : 'MISSED',
];

export const figure = (value: number): string => (value >= 100 ? value.toFixed(0) : value.toPrecision(3));

export function duration(seconds: number): string {
  if (seconds >= 1) return `${figure(seconds)} s`;
  return seconds >= 1e-3 ? `${figure(seconds * 1e3)} ms` : `${figure(seconds * 1e6)} µs`;
}

export const RATIO_HEADER = ['work', 'this', 'other', 'ratio', 'target', ''];

/** A row under RATIO_HEADER for two times, whose ratio is other / this. */
export const ratioRow = (work: string, own: number, other: number, target: Target | null): string[] => [
  work,
  duration(own),
  duration(other),
  `${figure(other / own)}×`,
  ...(target ? verdict(other / own, target) : ['', '']),
];

export function printTable(title: string, rows: string[][]): void {
  console.log(`${title}\n\n${formatTable(rows)}\n`);
}
