import { networkNotices } from '../engine/control/network/notices.js';
import { floorWarning } from '../engine/inference/bound/start.js';
import { expectedCustomers } from '../engine/model/customers.js';
import { scaleMarket } from '../engine/model/market.js';
import type { Network } from '../engine/model/network.js';
import { DEFAULT_MODEL, type Parts } from '../engine/parts/parts.js';
import { createScenario } from '../engine/simulation/scenario.js';
import { resolveNetwork } from './networks.js';
import type { Study } from './study-fields.js';
import { worldVariants } from './sweep.js';

/** Errors come nearest to the floor in the thinnest market, so that one speaks for the network. */
function thinnestWarning({ name, markets }: Network, study: Study, parts: Parts): string[] {
  const sizes = markets.map(({ market }) => expectedCustomers(market));
  const { market } = markets[sizes.reduce((least, size, at) => (size < sizes[least] ? at : least), 0)];
  const volume = Math.min(...Object.values(study.volumes));
  const drift = Math.max(...worldVariants(study).map((variant) => variant.of.drift ?? 1));
  const definition = parts.models[study.trueModel ?? DEFAULT_MODEL];
  const { demand, start } = createScenario(scaleMarket(market, volume, drift), definition, study.covariance);
  const warning = floorWarning(demand, start);
  return warning ? [`network ${name}, thinnest ${warning}`] : [];
}

/** What a user should know before they read the results of a study's networks. */
export const networkWarnings = (study: Study, parts: Parts): string[] =>
  (study.networks ?? [])
    .map(resolveNetwork)
    .flatMap((network) => [...thinnestWarning(network, study, parts), ...networkNotices(network)]);
