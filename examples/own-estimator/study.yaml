# fareloop run examples/own-estimator/study.yaml
name: own-estimator
markets: [domestic]
estimators:
  - ukf
  - frozen
  - { type: ./rescale.mjs, smoothing: 0.05 }
replications: 4
