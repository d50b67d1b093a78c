import { DARK, LIGHT } from './colours.js';

const NAMES = Object.keys(LIGHT) as (keyof typeof LIGHT)[];

const variables = (palette: typeof LIGHT): string =>
  NAMES.map((name) => `--${name}: ${palette[name]};`).join(' ');

/** A figure has its light colours in attributes, so that it stands alone as a file. A page's rules outrank those. */
const repainted = NAMES.filter((name) => DARK[name] !== LIGHT[name]).flatMap((name) =>
  ['fill', 'stroke'].map((paint) => `[${paint}="${LIGHT[name]}"] { ${paint}: var(--${name}); }`),
);

/** Gives a page each colour as a variable, such as `var(--muted)`, and follows the screen's dark mode. Print stays light. */
export const THEME = `
html { color-scheme: light; ${variables(LIGHT)} }
@media screen and (prefers-color-scheme: dark) {
html { color-scheme: dark; ${variables(DARK)} }
svg { color: var(--ink); }
${repainted.join('\n')}
}`;
