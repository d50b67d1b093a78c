# A network airline against a cheaper one that flies only the first leg, and has no restrictions.
classes: [Y, M, Q]
sliceEdges: [60, 21, 7, 0]
segments:
  - { name: business, curve: [0.15, 0.45, 1], restrictions: { stay: 0.9 } }
  - { name: leisure, curve: [0.6, 0.9, 1], emult: 1.4, restrictions: { stay: 0.2 } }
markets:
  - name: OSL-CPH
    demand:
      - { segment: business, passengers: 60, referenceFare: 200 }
      - { segment: leisure, passengers: 140, referenceFare: 80 }
  - name: OSL-ROM
    demand: [{ segment: leisure, passengers: 50, referenceFare: 180 }]
airlines:
  - name: Network
    legs: [{ name: 101, capacity: 120, distance: 520 }, { name: 205, capacity: 40, distance: 1540 }]
    markets:
      - market: OSL-CPH
        paths: [[101]]
        fares:
          - { class: Y, fare: 260 }
          - { class: M, fare: 140, restrictions: [stay] }
          - { class: Q, fare: 70, restrictions: [stay], advancePurchase: 21 }
      - market: OSL-ROM
        paths: [[101, 205]]
        fares: [{ class: Y, fare: 340 }, { class: Q, fare: 180, restrictions: [stay] }]
  - name: Budget
    legs: [{ name: 7, capacity: 90, distance: 520 }]
    markets:
      - market: OSL-CPH
        paths: [[7]]
        fares: [{ class: Y, fare: 190 }, { class: M, fare: 120 }, { class: Q, fare: 80 }]
