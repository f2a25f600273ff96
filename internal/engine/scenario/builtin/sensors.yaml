# 100 sensors on batteries report to one sink, 802.11b and AODV, 600 s
#
# The radios never sleep. The low idle power stands for sensors that do, so the relays near the sink run out first.
duration: 600s
area: {width: 400m, height: 400m}
mobility: {model: static}
groups:
  sink: {mobility: {positions: [[200m, 200m]]}}
  sensors: {nodes: 100, energy: {battery: 10J}}
traffic: {from: sensors, to: sink, pattern: poisson, bytes: 32, interval: 10s, start: [0s, 10s]}
radio: {preset: 802.11b}
energy: {model: radio, idle_power: 1mW}
routing: {protocol: aodv}
