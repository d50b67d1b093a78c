import type { Content } from './drawing/html.js';
import type { Figure } from './figures/figure.js';

/** A section with nothing but its introduction is left out. */
export interface Section {
  heading: string;
  introduction?: string;
  figures?: (Figure | null)[];
  ending?: Content;
}
