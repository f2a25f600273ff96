// Reads the scene that package scene wrote. Places are [x, y] in metres from scene.origin.

const scene = JSON.parse(byId("scene").textContent);

const INK = "#1c2530";
const SOFT = "#586472";
const FAILURE = "#b2182b";
const FONT = "12px system-ui, sans-serif";

const count = (n) => (n < 100 ? `${Number(n.toPrecision(3))}` : Math.round(n).toLocaleString("en"));
const plural = (n, noun) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;
const timeSpan = (s) => (s < 1 ? `${(s * 1e3).toFixed(1)}\xa0ms` : `${s.toFixed(2)}\xa0s`);
const distance = (m) => (m < 1000 ? `${count(Math.round(m))}\xa0m` : `${count(m / 1000)}\xa0km`);
const between = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// Okabe and Ito's colours, with dashes so that no mode depends on colour alone.
const MODE_LOOKS = [
  { colour: "#0072b2", dash: [] },
  { colour: "#d55e00", dash: [7, 3] },
  { colour: "#009e73", dash: [2, 3] },
  { colour: "#cc79a7", dash: [] },
  { colour: "#e69f00", dash: [9, 3, 2, 3] },
  { colour: "#56b4e9", dash: [4, 4] },
  { colour: "#000000", dash: [2, 3] },
  { colour: "#882255", dash: [7, 3] },
];

// The usual modes look the same in every report.
function lookUpModes(names) {
  const usual = ["greedy", "perimeter", "local"];
  const free = MODE_LOOKS.filter((_, i) => !names.includes(usual[i]));
  const others = names.filter((name) => !usual.includes(name)).sort();
  return names.map((name) => ({ name: name || "forwarded", ...(MODE_LOOKS[usual.indexOf(name)] ?? free[others.indexOf(name) % free.length]) }));
}

const modes = lookUpModes(scene.modes ?? []);

const packets = scene.packets.map((packet) => {
  const name = (index) => scene.names[index];
  const steps = (packet.steps ?? []).map(([hop, at, from, x0, y0, to, x1, y1, mode, anchor]) => (
    { hop, at, from: name(from), start: [x0, y0], to: name(to), end: [x1, y1], mode: modes[mode], anchor }
  ));
  const dropped = !["delivered", "in_flight", ""].includes(packet.fate);
  return { ...packet, steps, dropped, anchors: packet.anchors ?? [], src: name(packet.src), dst: name(packet.dst), last: name(packet.last) };
});

// The packets of each flow, by the flow's number as text.
const flows = new Map();
for (const packet of packets) {
  if (!flows.has(`${packet.flow}`)) flows.set(`${packet.flow}`, []);
  flows.get(`${packet.flow}`).push(packet);
}

function placesOf(packet) {
  return [packet.end, ...(packet.target ? [packet.target] : []), ...packet.anchors, ...packet.steps.flatMap((step) => [step.start, step.end])];
}

