# Four towns joined by highways, 500 nodes, 1200 s
#
# Blažević, Giordano and Le Boudec, "Self Organized Terminode Routing", section 4.2.
# The pause of the ordinary nodes is our choice.
duration: 1200s
nodes: 500
area: {width: 3000m, height: 2500m}
mobility:
  model: towns
  min_speed: 0m/s
  max_speed: 20m/s
  pause: 50s
  stay_in_town: 10
  commuter_share: 0.6
  commuters: {min_speed: 10m/s, max_speed: 20m/s, pause: 1s}
traffic: {flows: 40, bytes: 256, interval: 1.024s, start: [400s, 500s]}
radio: {preset: glomosim, range: 250m}
routing: {protocol: terminode}
