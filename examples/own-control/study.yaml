# fareloop run examples/own-control/study.yaml
name: own-control
markets: [domestic]
estimators: [gamma]
sweep: { setting: control, values: [bid-price, emsr-b, ./pace.mjs] }
replications: 4
