# fareloop run examples/own-model/study.yaml
name: own-model
markets: [domestic]
trueModel: ./willingness.mjs
estimators:
  - { type: ukf, label: right model }
  - { type: ukf, label: hybrid model, model: hybrid }
replications: 4
