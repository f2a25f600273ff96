# 100 nodes in 1500 x 500 m, random waypoint, 30 flows, 900 s
#
# "Landmark Guided Forwarding", section 5. The paper varies mobility.max_speed from 1 to 15 m/s.
duration: 900s
nodes: 100
area: {width: 1500m, height: 500m}
mobility: {model: random-waypoint, min_speed: 0m/s, max_speed: 15m/s, pause: 0s}
traffic: {flows: 30, bytes: 512, interval: 0.5s, start: [0s, 180s]}
radio: {preset: ns2}
routing: {protocol: lgf}
