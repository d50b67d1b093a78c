# fareloop run examples/python-estimator/study.yaml
name: python-estimator
markets: [domestic]
estimators:
  - ukf
  - { type: ./python.mjs, smoothing: 0.05 }
replications: 2
