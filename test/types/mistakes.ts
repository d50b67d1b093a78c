// What the types must catch, and what they must know.
import {
  type Backend,
  type ControlDefinition,
  defineEstimator,
  estimate,
  type ModelDefinition,
  type PolicyDefinition,
  runStudy,
  type StudyInput,
} from 'fareloop';

const study: StudyInput = { markets: ['domestic'], estimators: ['mle', { type: 'pf', particles: 100 }] };

// @ts-expect-error A misspelt field.
await runStudy({ markets: ['domestic'], estimators: ['ukf'], replicatons: 2 });
// @ts-expect-error A text for a number.
await runStudy({ markets: ['domestic'], estimators: ['ukf'], replications: '2' });
// @ts-expect-error An unknown name.
await runStudy({ markets: ['domestic'], estimators: ['ukf'], availability: 'exakt' });
// @ts-expect-error No estimators.
await runStudy({ markets: ['domestic'] });
// @ts-expect-error No study at all.
await runStudy({});
// @ts-expect-error A misspelt option.
await estimate('', 'domestic', { estimater: 'gamma' });
// @ts-expect-error An unknown order.
await estimate('', 'domestic', { dates: 'nonsense' });

const named = defineEstimator({
  options: { factor: 0.9, careful: true },
  create: ({ initialEstimate }, { factor }) => ({
    estimate: initialEstimate.map((value) => factor * value),
    update() {},
  }),
});

declare const [control, policy, model, backend]: [
  ControlDefinition,
  PolicyDefinition,
  ModelDefinition,
  Backend,
];

await runStudy(study, {
  estimators: {
    named,
    inline: {
      options: { factor: 0.9 },
      create: ({ initialEstimate }, { factor }) => ({
        estimate: initialEstimate.map((value) => factor * value),
        update() {},
      }),
    },
  },
  controls: { control },
  policies: { policy },
  models: { model },
  backend,
});
