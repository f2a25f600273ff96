# 100 nodes in 1000 x 1000 m, random waypoint, 10 flows, 900 s
#
# Abolhasan and Wysocki, "GPS-Based Route Discovery Algorithms for On-Demand Routing Protocols in
# MANETs", section 3. The paper varies nodes from 100 to 500 and mobility.pause from 0 to 900 s, with
# 10 and 20 flows. Its flows last the whole run; spreading their starts over 10 s is our choice.
duration: 900s
nodes: 100
area: {width: 1000m, height: 1000m}
mobility: {model: random-waypoint, min_speed: 0m/s, max_speed: 20m/s, pause: 0s}
traffic: {flows: 10, bytes: 512, interval: 0.25s, start: [0s, 10s]}
radio: {preset: glomosim}
routing: {protocol: lpar-psf}
