import type { SimulationRow } from './row.js';
import type { Summary } from './summary.js';
import { tidyTables } from './tidy-tables.js';

/** A file of a run's folder. */
export interface Artifact {
  /** Such as `summary.json` or `figures/efficiency.svg`. Never made from a user's text. */
  name: string;
  contentType: string;
  text: string;
}

/** Everything that a finished run shows, from its summary and its rows. */
export async function runArtifacts(summary: Summary, rows: readonly SimulationRow[]): Promise<Artifact[]> {
  // Plot and its DOM are slow to load, and most commands never draw.
  const { drawReport } = await import('./report/report.js');
  const { html, figures } = drawReport(summary, rows);
  return [
    ...figures.map(({ name, svg }) => ({
      name: `figures/${name}.svg`,
      contentType: 'image/svg+xml',
      text: `${svg.markup}\n`,
    })),
    { name: 'report.html', contentType: 'text/html; charset=utf-8', text: html },
    ...Object.entries(tidyTables(summary, rows)).map(([name, text]) => ({
      name,
      contentType: 'text/csv; charset=utf-8',
      text,
    })),
    { name: 'summary.json', contentType: 'application/json', text: `${JSON.stringify(summary, null, 2)}\n` },
  ];
}
