# 200 cars on 3 km of road send 802.11p beacons ten times a second, with fading, 10 s
#
# The result to look at is broadcasts_received. A block longer than the area is wide leaves two straight
# carriageways, 20 m apart, and the cars turn round at their ends.
duration: 10s
nodes: 200
area: {width: 3km, height: 20m}
mobility: {model: manhattan, block: 3km, min_speed: 22m/s, max_speed: 33m/s}
traffic: {flows: 0}
radio:
  preset: 802.11p
  power: 20dBm
  loss: {model: log-distance, exponent: 2.2}
  fading: {model: nakagami, m: 1.5}
mac: {data_rate: 6Mb/s, basic_rate: 6Mb/s}
routing: {protocol: beacons, beacons: {interval: 100ms, bytes: 200}}
