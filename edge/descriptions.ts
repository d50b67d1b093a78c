/* What the built-in names stand for, in words for someone who has not read the manual. */

export const ESTIMATOR_DESCRIPTIONS: Record<string, { title: string; summary: string }> = {
  se: {
    title: 'Simple estimator',
    summary:
      'Moves the estimate a small step towards each departure’s bookings, as exponential smoothing does.',
  },
  mle: {
    title: 'Maximum likelihood',
    summary: 'Finds the demand that best explains a window of recent departures.',
  },
  ukf: {
    title: 'Unscented Kalman filter',
    summary: 'Keeps a mean and a covariance of demand, and weighs each departure by what it can tell.',
  },
  pf: {
    title: 'Particle filter',
    summary: 'Keeps many guesses of demand, and weighs them by how well they explain the bookings.',
  },
  gamma: {
    title: 'Gamma filter',
    summary: 'Comes close to the Kalman filter for much less work, by keeping less of the covariance.',
  },
  rbpf: {
    title: 'Rao-Blackwellised particle filter',
    summary: 'Uses particles for price sensitivity only, and a small filter in each for the rest.',
  },
  blend: {
    title: 'Blend of Kalman filters',
    summary:
      'Weighs filters that expect slow and fast drift by their forecasts. For demand whose drift is not known.',
  },
  frozen: {
    title: 'No learning',
    summary: 'Keeps its first estimate, and so shows what learning is worth.',
  },
  independent: {
    title: 'Independent demand',
    summary: 'Smooths each class’s bookings as if nobody bought down.',
  },
  em: {
    title: 'EM unconstraining',
    summary: 'Adds the demand expected while a class was closed, as if nobody bought down.',
  },
  'q-forecast': {
    title: 'Hybrid Q-forecasting',
    summary: 'Scales price-sensitive bookings to one fare by a given sell-up curve, and smooths them.',
  },
  fcfs: {
    title: 'First come, first served',
    summary: 'In a competition: sells every class until a leg is full.',
  },
  'leg-emsr': {
    title: 'EMSR-b on each leg',
    summary: 'In a competition: protects seats for each class by the bookings of the last departures.',
  },
  'leg-emsr-em': {
    title: 'EMSR-b with EM',
    summary: 'In a competition: the same, after adding the demand expected while a class was closed.',
  },
};

export const STUDY_QUESTIONS: Record<string, string> = {
  paper: 'How near to the best possible do four estimators come, and what do their errors cost?',
  quick: 'Does it work here? A small part of the paper’s study, in seconds.',
  particles: 'How many particles does a particle filter need?',
  drift: 'Which estimator keeps up when demand drifts faster?',
  availability: 'Does it help to know exactly how long each class was open?',
  misspecified: 'What if demand jumps, or drifts otherwise than the filter assumes?',
  gamma: 'Is a much cheaper filter as good as the Kalman filter?',
  pooling: 'Do thin markets gain from sharing their bookings?',
  industry: 'What do the forecasts and booking limits that airlines use today lose?',
  logit: 'Do the findings hold when customers choose by a logit model?',
  'logit-misread': 'What does it cost to assume a logit model wrongly?',
  overbooking: 'What does overbooking earn, by known rates, learnt ones or a fixed allowance?',
  network: 'On a network, does the estimator or the control matter more?',
  clustering: 'How much of the thin markets’ loss does merging win back, and when does it do harm?',
  rivals: 'Does the Kalman filter still pay when passengers choose between competing airlines?',
  'spiral-down': 'Which estimators keep unrestricted fares from spiralling down, with a rival and without?',
  exploring: 'Does it pay to offer other fares in order to learn?',
};
