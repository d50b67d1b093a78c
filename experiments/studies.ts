import { nameKey } from '../engine/support/text.js';
import availability from './studies/availability.json' with { type: 'json' };
import clustering from './studies/clustering.json' with { type: 'json' };
import drift from './studies/drift.json' with { type: 'json' };
import exploring from './studies/exploring.json' with { type: 'json' };
import gamma from './studies/gamma.json' with { type: 'json' };
import industry from './studies/industry.json' with { type: 'json' };
import logitMisread from './studies/logit-misread.json' with { type: 'json' };
import logit from './studies/logit.json' with { type: 'json' };
import misspecified from './studies/misspecified.json' with { type: 'json' };
import network from './studies/network.json' with { type: 'json' };
import overbooking from './studies/overbooking.json' with { type: 'json' };
import paper from './studies/paper.json' with { type: 'json' };
import particles from './studies/particles.json' with { type: 'json' };
import pooling from './studies/pooling.json' with { type: 'json' };
import quick from './studies/quick.json' with { type: 'json' };
import rivals from './studies/rivals.json' with { type: 'json' };
import spiralDown from './studies/spiral-down.json' with { type: 'json' };

/** As their files give them: `parseStudy` fills in the defaults. */
export const builtInStudies: ReadonlyMap<string, object> = new Map(
  [
    paper,
    quick,
    particles,
    drift,
    availability,
    misspecified,
    gamma,
    pooling,
    industry,
    logit,
    logitMisread,
    exploring,
    overbooking,
    network,
    clustering,
    rivals,
    spiralDown,
  ].map((study) => [study.name, study]),
);

/** The built-in study of that name, in any letter case. */
export const builtInStudy = (name: string): object | undefined => builtInStudies.get(nameKey(name));
