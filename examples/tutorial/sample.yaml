# Demand that behaves as real demand does: it drifts with its level and together within a class, it is noisier than
# Poisson, Mondays and Fridays are busy, bookings are cancelled, and passengers stay away.
name: sample
capacity: 70
classes: [{ name: Flex, fare: 240 }, { name: Standard, fare: 160 }, { name: Saver, fare: 100 }]
sliceEdges: [120, 45, 14, 3, 0]
referenceFare: 160
demand:
  independent: [[1, 3, 6], [2, 4, 5], [4, 4, 2], [6, 2, 1]]
  volume: [6, 8, 8, 5]
  elasticity: [2.4, 1.8, 1.2]
driftSd:
  independent: [[0.05, 0.15, 0.3], [0.1, 0.2, 0.25], [0.2, 0.2, 0.1], [0.3, 0.1, 0.05]]
  volume: [0.3, 0.4, 0.4, 0.25]
  elasticity: [0.02, 0.02, 0.01]
proportionalDrift: { offset: 1 }
driftCorrelation: { all: 0.2, class: 0.4 }
dispersion: 1.5
weekdayFactors: [1.3, 0.9, 0.9, 1, 1.3, 0.7, 0.9]
cancellation:
  rate: [[0.15, 0.08, 0.04], [0.15, 0.08, 0.04], [0.1, 0.05, 0.02], [0.05, 0.02, 0.01]]
  noShow: [0.08, 0.04, 0.02]
  refund: [1, 1, 1]
deniedBoardingCost: 400
