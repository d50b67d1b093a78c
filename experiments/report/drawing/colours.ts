import type { SymbolName } from '@observablehq/plot';

export const PAPER = 'white';
export const INK = '#1f2328';
export const MUTED = '#6b7280';
/** For an area behind lines. */
export const BAND = '#d5dae0';
export const FAINT = '#eef0f2';

/** Okabe and Ito's colours without their yellow, which is lost on white, and then Paul Tol's muted ones. */
export const COLOURS = {
  blue: '#0072b2',
  orange: '#e69f00',
  green: '#009e73',
  vermilion: '#d55e00',
  pink: '#cc79a7',
  sky: '#56b4e9',
  black: '#222222',
  wine: '#882255',
  olive: '#999933',
  indigo: '#332288',
  grey: '#8c8c8c',
  forest: '#117733',
};

/** Every colour that a report may use, on white. */
export const LIGHT = { paper: PAPER, ink: INK, muted: MUTED, band: BAND, faint: FAINT, ...COLOURS };

/** The same hues for a dark screen, lightened where they would be lost on it. */
export const DARK: typeof LIGHT = {
  ...COLOURS,
  paper: '#182226',
  ink: '#e4ecec',
  muted: '#9cadb2',
  band: '#37474d',
  faint: '#253236',
  blue: '#3f9be0',
  green: '#1fbf92',
  vermilion: '#f57b2a',
  sky: '#9ad6f7',
  black: '#e8e8e8',
  wine: '#d9568f',
  olive: '#b8b84a',
  indigo: '#9384ee',
  forest: '#55a868',
};

const SYMBOLS: SymbolName[] = ['circle', 'square', 'diamond', 'triangle', 'cross', 'star', 'wye'];

/** A shape goes with each colour, so that a figure reads in grey too. */
export interface Look {
  colour: string;
  symbol: SymbolName;
}

/** These keep their look from one report to the next, in the order of `COLOURS`. */
const REGULARS = ['ukf', 'mle', 'pf', 'se', 'rbpf', 'gamma', 'independent'];

/** A look of its own for each estimator: its type's, unless one that is named after the type, or an earlier one, has it. */
export function looksOf(estimators: readonly { type: string; label: string }[]): Look[] {
  const colours = Object.values(COLOURS);
  const holders = REGULARS.map((regular) => {
    const ofType = estimators.filter(({ type }) => type === regular);
    return ofType.find(({ label }) => label === regular) ?? ofType[0];
  });
  // Others take what is left of the first seven, which differ most in colour and each have their own shape.
  const spare = Array.from({ length: REGULARS.length + estimators.length }, (_, place) =>
    place < REGULARS.length ? REGULARS.length - 1 - place : place,
  ).filter((place) => !holders[place]);
  return estimators.map((estimator) => {
    const place = holders.includes(estimator) ? holders.indexOf(estimator) : spare.shift()!;
    return { colour: colours[place % colours.length], symbol: SYMBOLS[place % SYMBOLS.length] };
  });
}
