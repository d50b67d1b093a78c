import { readFileSync } from 'node:fs';
import { parseDocument } from '../../engine/files/document.js';
import { parseMarket } from '../../engine/model/market.js';
import { fromRoot } from './timing.js';

const text = readFileSync(fromRoot('docs/your-bookings.md'), 'utf8').split(/```(?:yaml)?/)[1];

/** The market of the analyst's walk-through. */
export const sample = parseMarket(await parseDocument(Buffer.from(text), 'market'));
