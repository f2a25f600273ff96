set:
  duration: 60s
  mobility.model: static
  traffic.flows: 0
  routing.terminode.discovery: friends
  output.tables: [nodes, friends]
seeds: 3
points:
  - {nodes: 250, area: {width: 2216m, height: 2216m}}
  - {nodes: 500, area: {width: 3133m, height: 3133m}}
  - {nodes: 1000, area: {width: 4431m, height: 4431m}}
