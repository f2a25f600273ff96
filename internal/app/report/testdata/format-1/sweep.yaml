scenario: scenario.yaml
set: {output.tables: [packets]}
vary:
  routing.protocol: [gpsr, aodv]
  mobility.max_speed: [5m/s, 20m/s]
seeds: 2
