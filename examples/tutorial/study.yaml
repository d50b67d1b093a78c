name: shuttle
markets: [shuttle.yaml]
estimators: [frozen, se, ukf]
replications: 40
