duration: 10s
seed: 2
nodes: 12
area:
  width: 1200m
  height: 200m
mobility:
  model: random-waypoint
  min_speed: 1m/s
  max_speed: 15m/s
  pause: 0s
traffic:
  flows: 4
  bytes: 128
  interval: 1s
  start: [3s, 4s]
  # stop: 10s
  jitter: false
  near: 0m
  far_share: 0.1
radio:
  preset: ns2
  # range: 250m
  # power: 0.28183815W
  # receive_threshold: 3.652e-10W
  # sense_threshold: 1.559e-11W
  # interference_floor: 1.559e-11W
  # noise: -101dBm
  # capture_ratio: 10
  # frequency: 914MHz
  # antenna_height: 1.5m
mac:
  model: dcf
  rts_threshold: 0
  # data_rate: 2Mb/s
  # basic_rate: 1Mb/s
  # queue_length: 50
routing:
  protocol: gpsr
  gpsr:
    beacon_interval: 3s
    beacon_jitter: 0.5
    neighbour_lifetime: 13.5s
    overhear: true
    perimeter: true
    planar_graph: gabriel
    ttl: 0
    drop_loops: true
    vhr:
      update_interval: 5s
      update_per_range: 2s
      query_timeout: 1s
location:
  service: oracle
  lifetime: 5s
  error: 0m
output:
  format: parquet
  tables: [packets]
  shortest_hops: false
  hops_every: 1
  positions_interval: 1s
  timeline_interval: 1s
