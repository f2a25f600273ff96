// What stands still: the area, towns, highways, buildings, the binned layers and the scale bar.

const TOWN = { stroke: "#8a7a55", width: 1.2 };
const HIGHWAY = { stroke: "#8a7a55", width: 1.2, dash: [5, 4], alpha: 0.6 };
const BUILDING = { fill: "#6b6257", alpha: 0.4 };

// A layer has a title, draw(view), legend() and perhaps about and describe(place).
function shadeLayer(title, shade, ramp) {
  const rows = shade.values.length / shade.columns;
  const most = shade.values.reduce((a, b) => Math.max(a, b), 0);
  const image = el("canvas", { width: shade.columns, height: rows });
  const pixels = new ImageData(shade.columns, rows);
  shade.values.forEach((value, i) => {
    if (value === 0) return;
    // By the square root, so that one busy cell does not hide all others.
    const along = Math.sqrt(value / most) * (ramp.length - 1);
    const stop = Math.min(Math.floor(along), ramp.length - 2);
    const colour = ramp[stop].map((from, k) => from + (ramp[stop + 1][k] - from) * (along - stop));
    pixels.data.set([...colour, 255], 4 * ((rows - 1 - Math.floor(i / shade.columns)) * shade.columns + (i % shade.columns)));
  });
  image.getContext("2d").putImageData(pixels, 0, 0);
  const stops = ramp.map((colour, i) => `rgb(${colour}) ${100 * (i / (ramp.length - 1)) ** 2}%`);
  return {
    title,
    about: shade.about,
    draw(view) {
      const side = shade.cell * view.scale;
      view.context.imageSmoothingEnabled = false;
      view.context.drawImage(image, view.x(0), view.y(rows * shade.cell), shade.columns * side, rows * side);
    },
    legend: () => [el("span", {}, "0", el("span", { className: "ramp", style: `background: linear-gradient(to right, ${stops})` }), `${count(most)} ${shade.unit}`)],
    describe(place) {
      const [column, row] = place.map((metres) => Math.floor(metres / shade.cell));
      const value = column >= 0 && column < shade.columns ? shade.values[row * shade.columns + column] : undefined;
      return value === undefined ? "" : `${count(value)} ${shade.unit}`;
    },
  };
}

function deathLayer(title, reasons) {
  const spots = reasons.flatMap((reason) => reason.spots.map(([x, y, packets]) => ({ place: [x, y], packets, reason })));
  spots.sort((a, b) => b.packets - a.packets);
  const look = ({ colour }) => ({ fill: colour, stroke: "#fff", width: 0.5, alpha: 0.7 });
  const radius = (view, spot) => Math.max(1.5, clamp(view.width / 40, 9, 20) * Math.sqrt(spot.packets / spots[0].packets));
  return {
    title,
    about: `A circle's area shows its packets; the largest has ${count(spots[0].packets)}.`,
    draw(view) {
      for (const spot of spots) ink(view.context, look(spot.reason), () => circle(view.context, view.pixel(spot.place), radius(view, spot)));
    },
    legend: () => reasons.map((reason) => legendKey(`${reason.name} ${count(reason.total)}`, (context, at) => ink(context, look(reason), () => circle(context, at, 5)))),
    describe(place, view) {
      const spot = spots.findLast((spot) => between(spot.place, place) * view.scale <= Math.max(4, radius(view, spot)));
      return spot ? `${count(spot.packets)} × ${spot.reason.name}` : "";
    },
  };
}

const dropReasons = Object.entries(scene.deaths)
  .map(([name, spots]) => ({ name, spots, total: spots.reduce((sum, spot) => sum + spot[2], 0) }))
  .sort((a, b) => b.total - a.total)
  .map((reason, i) => ({ ...reason, colour: MODE_LOOKS[(i < 2 ? 1 - i : i) % MODE_LOOKS.length].colour }));

const mainLayers = [
  scene.density && shadeLayer("Node density", scene.density, [[247, 251, 255], [158, 202, 225], [49, 130, 189], [8, 48, 107]]),
  scene.load && shadeLayer("Forwarding load", scene.load, [[255, 250, 225], [254, 196, 79], [217, 95, 14], [102, 37, 6]]),
  dropReasons.length > 0 && deathLayer("Where packets died", dropReasons),
].filter(Boolean);

const layers = [...mainLayers, ...(dropReasons.length > 1 ? dropReasons.map((reason) => deathLayer(`Died of ${reason.name}`, [reason])) : [])];

// One path in metres serves every zoom, since a town can have many thousands of corners.
const buildings = new Path2D();
for (const [first, ...others] of scene.buildings ?? []) {
  buildings.moveTo(...first);
  for (const corner of others) buildings.lineTo(...corner);
}

function drawBuildings(view) {
  const { context } = view;
  context.save();
  context.transform(view.scale, 0, 0, -view.scale, view.x(0), view.y(0));
  Object.assign(context, { fillStyle: BUILDING.fill, globalAlpha: BUILDING.alpha });
  context.fill(buildings);
  context.restore();
}

function drawLand(view, layer) {
  const { context } = view;
  const area = () => context.rect(view.x(0), view.y(scene.size[1]), scene.size[0] * view.scale, scene.size[1] * view.scale);
  const towns = () => scene.towns.forEach(({ centre, reach }) => (
    context.rect(view.x(centre[0] - reach), view.y(centre[1] + reach), 2 * reach * view.scale, 2 * reach * view.scale)
  ));
  ink(context, { fill: "#f5f6f8" }, () => context.rect(0, 0, view.width, view.height));
  ink(context, { fill: "#fff" }, area);
  ink(context, { fill: "#f7f2e4" }, towns);
  layer?.draw(view);
  drawBuildings(view);
  ink(context, { stroke: "#c4ccd5" }, area);
  // Hundreds of towns in a small picture would hide the layer.
  const alpha = clamp(((scene.towns[0]?.reach ?? 0) * view.scale) / 12, 0.15, 1);
  ink(context, { ...HIGHWAY, alpha: HIGHWAY.alpha * alpha, dash: scene.towns.length > 50 ? [] : HIGHWAY.dash }, () => scene.towns.forEach((town, i) => {
    for (const other of town.highways ?? []) if (other > i) segment(context, view.pixel(town.centre), view.pixel(scene.towns[other].centre));
  }));
  ink(context, { ...TOWN, alpha }, towns);
}

function landLegend() {
  const built = scene.buildings ? [legendKey("building", (context) => ink(context, BUILDING, () => context.rect(6, 2, 10, 10)))] : [];
  if (scene.towns.length === 0) return built;
  return [
    ...built,
    legendKey("town", (context) => ink(context, { ...TOWN, fill: "#f7f2e4" }, () => context.rect(6, 2, 10, 10))),
    legendKey("highway", (context) => ink(context, HIGHWAY, () => segment(context, [0, 7], [22, 7]))),
  ];
}

function drawScaleBar(view) {
  const most = view.width / 6 / view.scale;
  const power = 10 ** Math.floor(Math.log10(most));
  const metres = power * [5, 2, 1].find((factor) => factor * power <= most);
  const [right, y] = [view.width - 16, view.height - 16];
  const left = right - metres * view.scale;
  ink(view.context, { stroke: INK, width: 2 }, () => segment(view.context, [left, y], [right, y]));
  label(view, distance(metres), [(left + right) / 2, y - 9]);
}

