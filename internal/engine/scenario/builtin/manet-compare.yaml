# ns-3's manet-routing-compare: 50 nodes in 300 x 1500 m, 802.11b, 10 flows, 200 s
#
# That example keeps ns-3's default of 5.15 GHz for its loss, which gives a range of 138 m. The network is
# therefore often split, and no protocol delivers everything. Its flows join fixed pairs; these are random.
duration: 200s
nodes: 50
area: {width: 300m, height: 1500m}
mobility: {model: random-waypoint, min_speed: 0m/s, max_speed: 20m/s, pause: 0s}
traffic: {flows: 10, bytes: 64, interval: 0.25s, start: [100s, 101s]}
radio: {preset: 802.11b, power: 7.5dBm, frequency: 5150MHz, loss: {model: free-space}}
mac: {data_rate: 11Mb/s, basic_rate: 11Mb/s}
routing: {protocol: aodv, aodv: {hello_interval: 1s}}
