# 600 nodes in 5400 x 1000 m, random waypoint, 1200 s
#
# Blažević, Giordano and Le Boudec, "Self Organized Terminode Routing", section 4.1.
# The number of flows is our choice.
duration: 1200s
nodes: 600
area: {width: 5400m, height: 1000m}
mobility: {model: random-waypoint, min_speed: 0m/s, max_speed: 20m/s, pause: 10s}
traffic: {flows: 20, bytes: 256, interval: 1.024s, start: [400s, 500s]}
radio: {preset: glomosim, range: 250m}
routing: {protocol: terminode}
