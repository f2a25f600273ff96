duration: 10s
seed: 1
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
  protocol: dsr
  dsr:
    max_hops: 0
    ring_zero: true
    ring_zero_timeout: 0.03s
    request_period: 2s
    request_backoff: 4
    max_request_period: 10s
    cache_replies: true
    overhear: true
    overhear_once: true
    shorten_routes: true
    spread_errors: true
    max_salvages: 15
    primary_cache: 30
    secondary_cache: 64
    buffer:
      packets: 64
      timeout: 30s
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
