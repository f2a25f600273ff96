scenario: scenario.yaml
set: {output.tables: [packets]}
vary:
  routing.protocol: [gpsr, dsr]
seeds: 2
