// Draws the paths of packets, and the symbols on them.

const SYMBOLS = {
  source: (context, at) => ink(context, { fill: INK, stroke: "#fff", width: 1.5 }, () => circle(context, at, 5.5)),
  destination: (context, at) => {
    ink(context, { fill: "#fff", stroke: INK, width: 2 }, () => circle(context, at, 5.5));
    ink(context, { fill: INK }, () => circle(context, at, 2));
  },
  anchor: (context, [x, y]) => ink(context, { fill: "#f0e442", stroke: INK, width: 1.3 }, () => {
    context.moveTo(x, y - 6.5);
    for (const corner of [[x + 6.5, y], [x, y + 6.5], [x - 6.5, y]]) context.lineTo(...corner);
    context.closePath();
  }),
  dropped: (context, [x, y], size = 5.5) => {
    const cross = () => [size, -size].forEach((dy) => segment(context, [x - size, y - dy], [x + size, y + dy]));
    ink(context, { stroke: "#fff", width: size }, cross);
    ink(context, { stroke: FAILURE, width: size / 2 }, cross);
  },
};

const RANGE = { stroke: SOFT, dash: [3, 3] };

function drawSteps(view, steps, width, alpha = 1) {
  for (const mode of modes) {
    ink(view.context, { stroke: mode.colour, dash: mode.dash, width, alpha }, () => {
      for (const step of steps) if (step.mode === mode) segment(view.context, view.pixel(step.start), view.pixel(step.end));
    });
  }
}

function drawArrow(view, step) {
  const [from, to] = [view.pixel(step.start), view.pixel(step.end)];
  const length = between(from, to);
  if (length < 22) return;
  const [dx, dy] = [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
  const [x, y] = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  ink(view.context, { fill: step.mode.colour }, () => {
    view.context.moveTo(x + 6 * dx, y + 6 * dy);
    for (const side of [4.5, -4.5]) view.context.lineTo(x - 4 * dx - side * dy, y - 4 * dy + side * dx);
  });
}

// Draws one packet's path, of which it has made the first steps.
function drawPacket(view, packet, made) {
  const { context } = view;
  const steps = packet.steps.slice(0, made);
  const origin = packet.steps[0]?.start ?? (packet.hops === 0 ? packet.end : undefined);
  const holder = made === packet.steps.length ? packet.end : (steps.at(-1)?.end ?? origin);
  const near = (place, dy) => [view.x(place[0]), view.y(place[1]) + dy];
  if (scene.range) ink(context, RANGE, () => circle(context, view.pixel(holder), scene.range * view.scale));
  drawSteps(view, packet.steps.slice(made), 2, 0.25);
  drawSteps(view, steps, 2.6);
  for (const step of steps) {
    drawArrow(view, step);
    if (scene.range * view.scale > 10) ink(context, { fill: "#fff", stroke: step.mode.colour, width: 1.5 }, () => circle(context, view.pixel(step.end), 2.8));
  }
  packet.anchors.forEach((anchor, i) => {
    SYMBOLS.anchor(context, view.pixel(anchor));
    label(view, packet.anchors.length > 8 ? `${i + 1}` : `anchor ${i + 1}`, near(anchor, 16));
  });
  if (origin) {
    SYMBOLS.source(context, view.pixel(origin));
    label(view, `source ${packet.src}`, near(origin, -15));
  }
  const target = packet.fate === "delivered" ? packet.end : packet.target;
  if (target) {
    SYMBOLS.destination(context, view.pixel(target));
    label(view, `destination ${packet.dst}`, near(target, -15));
  }
  if (made < packet.steps.length) return ink(context, { stroke: INK, width: 2 }, () => circle(context, view.pixel(holder), 8));
  if (packet.dropped) SYMBOLS.dropped(context, view.pixel(packet.end));
  if (packet.fate) label(view, packet.fate, near(packet.end, 17), packet.dropped ? FAILURE : INK);
}

// Draws all sampled packets of a flow faintly, so that its usual ways stand out.
function drawFlow(view, flow) {
  const alpha = clamp(3 / flow.length, 0.12, 0.6);
  for (const packet of flow) drawSteps(view, packet.steps, 1.4, alpha);
  for (const packet of flow) if (packet.dropped) SYMBOLS.dropped(view.context, view.pixel(packet.end), 3);
}

// Draws the packets that are under way at a time, and fades those that ended in the span before it.
function drawTraffic(view, shown, time, span) {
  const most = 80;
  const recent = shown.filter((packet) => packet.sent <= time && time < packet.ended + span);
  for (const packet of recent.sort((a, b) => a.ended - b.ended).slice(-most)) {
    const alpha = clamp(1 - (time - packet.ended) / span, 0, 1);
    drawSteps(view, packet.steps.filter((step) => step.at <= time), 1.6, 0.8 * alpha);
    if (packet.dropped && packet.ended <= time) SYMBOLS.dropped(view.context, view.pixel(packet.end), 2 + 3 * alpha);
  }
}

const modeKey = (mode, text) => legendKey(text, (context) => ink(context, { stroke: mode.colour, dash: mode.dash, width: 2.6 }, () => segment(context, [0, 7], [22, 7])));

function pathLegend(packet) {
  const symbols = packet ? ["source", "destination", ...(packet.anchors.length ? ["anchor"] : [])] : [];
  if (packets.some((packet) => packet.dropped)) symbols.push("dropped");
  return [
    ...modes.map((mode) => modeKey(mode, mode.name)),
    ...symbols.map((name) => legendKey(name, SYMBOLS[name])),
    ...(packet && scene.range ? [legendKey(`radio range, ${distance(scene.range)}`, (context, at) => ink(context, RANGE, () => circle(context, at, 6)))] : []),
  ];
}

