duration: 10s
seed: 2
nodes: 12
area:
  width: 1200m
  height: 200m
mobility:
  model: random-waypoint
  min_speed: 1m/s
  max_speed: 20m/s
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
  protocol: aodv
  aodv:
    active_route_timeout: 10s
    my_route_timeout: 10s
    reverse_route_timeout: 6s
    request_memory: 6s
    net_diameter: 0
    node_traversal_time: 0.03s
    ttl_start: 0
    ttl_increment: 2
    ttl_threshold: 7
    request_retries: 3
    max_request_timeout: 10s
    destination_only: false
    gratuitous_reply: false
    flooding: plain
    psf:
      ring: fixed
      step: 300m
      width: 150m
      max_neighbours: 100
      min_share: 0.1
      directions: 4
      near: 100m
      beacon_interval: 3s
      fallback_after: 1
    link_layer_detection: true
    hello_interval: 0s
    allowed_hello_loss: 3
    local_repair: true
    local_repair_wait: 0.15s
    error_rate_limit: 10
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
