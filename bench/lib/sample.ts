import { readFileSync } from 'node:fs';
import { parseDocument } from '../../engine/files/document.js';
import { parseMarket } from '../../engine/model/market.js';
import { fromRoot } from './timing.js';

const given = await parseDocument(readFileSync(fromRoot('examples/tutorial/sample.yaml')), 'market');
const { cancellation: _rates, deniedBoardingCost: _cost, ...market } = parseMarket(given);

/** The market of the analyst's walk-through, without its cancellations. */
export const sample = parseMarket(market);
