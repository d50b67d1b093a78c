competitions: [duopoly.yaml]
estimators: [leg-emsr-em, ukf]
rivals: [leg-emsr-em, ukf]
