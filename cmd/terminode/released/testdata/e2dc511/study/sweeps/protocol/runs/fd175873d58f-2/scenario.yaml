duration: 60s
seed: 2
nodes: 500
area:
  width: 3133m
  height: 3133m
mobility:
  model: static
traffic:
  flows: 0
  bytes: 512
  interval: 0.5s
  start: [6s, 12s]
  # stop: 60s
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
  protocol: terminode
  terminode:
    hello_interval: 1s
    hello_jitter: 0.5
    neighbour_lifetime: 2s
    hello_places: needed
    tlr: true
    local_radius: 2
    nreq_interval: 30s
    forwarding: greedy
    angle: 60deg
    planar_graph: gabriel
    own_place: announced
    anchor_test: range
    skip_anchors: true
    turn_back: 3
    ttl: 0
    loop_ttl: 3
    drop_loops: true
    discovery: friends
    map_metric: towns
    max_paths: 1
    paths:
      feedback_interval: 5s
      discovery_timeout: 2s
      lifetime: 60s
      simplify: true
      bad_loss: 0.3
      bad_stretch: 2
    friends:
      size: 4
      interval: 20s
      max_dist: 5
      max_tabu: 2
      stand_in: true
      request: data
    directional:
      max_copies: 4
      follow_boundary: true
      veer: true
    beans:
      enabled: false
      initial: 100000
      price: 1
      offer: 400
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
  tables: [nodes, friends]
  shortest_hops: false
  hops_every: 1
  positions_interval: 1s
  timeline_interval: 1s
