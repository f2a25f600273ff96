# Generated towns and highways, 10,000 nodes, 60 s; area and flows grow with nodes
duration: 60s
nodes: 10000
mobility: {model: country}
traffic: {bytes: 256, interval: 1s, start: [0s, 5s], near: 4km, far_share: 0.1}
radio: {preset: ns2}
routing: {protocol: terminode}
