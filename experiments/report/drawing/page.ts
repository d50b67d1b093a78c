import { type Content, Html, markup } from './html.js';
import { THEME } from './theme.js';

/** On a narrow screen a figure scrolls, since its labels cannot be read once it shrinks. */
const STYLE = new Html(`${THEME}
html { background: var(--paper); color: var(--ink); font: 15px/1.5 Helvetica, Arial, sans-serif; }
body { max-width: 760px; margin: 3rem auto; padding: 0 1rem; overflow-wrap: anywhere; }
h1 { font-size: 1.9rem; line-height: 1.2; margin: 0 0 0.4rem; }
h1 + p { color: var(--muted); margin-top: 0; }
h2 { font-size: 1.2rem; margin: 2.4rem 0 0.6rem; break-after: avoid; }
h2 + p { break-inside: avoid; break-after: avoid; }
h3 { font-size: 1rem; margin: 1.6rem 0 0.4rem; break-after: avoid; }
a { color: var(--blue); }
summary { cursor: pointer; margin: 1rem 0; padding: 0.4rem 0.6rem; background: var(--faint); }
.key { font-size: 0.87rem; color: var(--muted); }
li { margin-bottom: 0.4rem; }
figure { margin: 1.4rem 0; break-inside: avoid; counter-increment: figure; }
figure svg { display: block; width: 100%; height: auto; }
figcaption { font-size: 0.87rem; color: var(--muted); }
figcaption::before { content: "Figure " counter(figure) ". "; font-weight: bold; }
.table { overflow-x: auto; margin: 1.2rem 0; }
table { width: 100%; border-collapse: collapse; border-block: 1.5px solid; font-size: 0.84rem; }
th, td { padding: 0.3rem 0.5rem; text-align: left; vertical-align: top; overflow-wrap: break-word; }
th { border-bottom: 1px solid; vertical-align: bottom; }
td:first-child { overflow-wrap: anywhere; min-width: 6.5em; }
tr { break-inside: avoid; }
tr + tr { border-top: 1px solid var(--faint); }
.number { text-align: right; font-variant-numeric: tabular-nums; }
td.number { white-space: nowrap; }
pre { background: var(--faint); padding: 0.7rem; font-size: 0.8rem; white-space: pre-wrap; }
@media screen and (max-width: 700px) {
  body { margin: 1.5rem auto; }
  figure { overflow-x: auto; }
  figure > svg { width: auto; max-width: 680px; }
  figcaption { position: sticky; left: 0; }
  figcaption::after { content: " Scroll the figure sideways to see all of it."; font-style: italic; }
}
@page { margin: 18mm; }
@media print {
  html { font-size: 10pt; }
  body { margin: 0 auto; padding: 0; }
  figure svg { max-height: 215mm; }
  .table { overflow: visible; }
  .short { break-inside: avoid; }
}
`);

/** A whole page under the heading `title`. It loads nothing and runs nothing, and tells the browser so. */
export const page = (title: string, body: Content): string =>
  markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>
${body}
</body>
</html>
`.markup;

export const folded = (summary: string, content: Content): Html =>
  markup`<details><summary>${summary}</summary>${content}</details>\n`;

/** The page numbers its figures. */
export const figure = (svg: Html, caption: Content): Html =>
  markup`<figure>${svg}<figcaption>${caption}</figcaption></figure>\n`;

/** Aligns the first `textColumns` to the left and the rest, as numbers, to the right. */
export function table(
  header: readonly string[],
  rows: readonly (readonly Content[])[],
  textColumns = 1,
): Html {
  const kind = (column: number): Content => column >= textColumns && markup` class="number"`;
  const head = header.map((name, column) => markup`<th${kind(column)}>${name}</th>`);
  const body = rows.map(
    (row) => markup`<tr>${row.map((cell, column) => markup`<td${kind(column)}>${cell}</td>`)}</tr>\n`,
  );
  return markup`<div class="table${rows.length <= 15 && ' short'}"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>\n`;
}
