# 30 drones over 2 x 2 km report to a ground station, 802.11g and OLSR, 120 s
duration: 120s
area: {width: 2km, height: 2km, depth: 120m}
mobility: {model: gauss-markov, min_speed: 10m/s, max_speed: 20m/s, heights: [50m, 120m]}
groups:
  station: {mobility: {positions: [[1km, 1km, 2m]]}}
  drones: {nodes: 30}
traffic: {from: drones, to: station, bytes: 512, interval: 0.5s, start: [15s, 20s]}
radio: {preset: 802.11g, power: 15dBm, loss: {model: free-space}}
mac: {data_rate: 12Mb/s, basic_rate: 12Mb/s}
routing: {protocol: olsr}
measure: {from: 20s}
