duration: 10s
nodes: 12
area: {width: 1200m, height: 200m}
traffic: {flows: 4, bytes: 128, interval: 1s, start: [3s, 4s]}
