name: shuttle
capacity: 30
classes:
  - { name: Y, fare: 300 }
  - { name: M, fare: 180 }
  - { name: Q, fare: 100 }
# Three slices: 120 to 30 days before departure, 30 to 7, and the last week.
sliceEdges: [120, 30, 7, 0]
referenceFare: 180
demand:
  # Customers who buy one class or nothing: a row for each slice, a column for each class.
  independent:
    - [1, 2, 3]
    - [2, 2, 2]
    - [4, 2, 1]
  # Customers who buy the cheapest open class, and would pay the reference fare.
  volume: [6, 5, 4]
  # How fast those fall away as the fare rises, at 360, 60 and 0 days before departure.
  elasticity: [2.6, 1.9, 1.0]
# How far each of these numbers moves from one departure to the next, as a standard deviation.
driftSd:
  independent:
    - [0.02, 0.04, 0.06]
    - [0.04, 0.04, 0.04]
    - [0.08, 0.04, 0.02]
  volume: [0.12, 0.1, 0.08]
  elasticity: [0.026, 0.019, 0.01]
