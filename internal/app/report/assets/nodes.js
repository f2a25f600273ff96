// The moving nodes.

function decodeBase64(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes.buffer;
}

// Groups differ in shape as well as in colour. A shape is a regular polygon, or a circle if it has no corners.
const GROUP_COLOURS = [SOFT, "#882255", "#009e73", "#e69f00", "#56b4e9", "#cc79a7", "#000000"];
const GROUP_CORNERS = [0, 3, 4];

function groupShape(context, [x, y], radius, { corners }) {
  if (corners === 0) return circle(context, [x, y], radius);
  for (let i = 0; i <= corners; i++) {
    const angle = (2 * Math.PI * i) / corners;
    context[i === 0 ? "moveTo" : "lineTo"](x + 1.7 * radius * Math.sin(angle), y - 1.7 * radius * Math.cos(angle));
  }
}

class Crowd {
  constructor({ counts, keyframes, names, groups, members }) {
    this.counts = new Uint32Array(decodeBase64(counts));
    this.frames = new Float32Array(decodeBase64(keyframes));
    this.names = names;
    this.members = members ? new Uint16Array(decodeBase64(members)) : new Uint16Array(this.counts.length);
    this.groups = (groups ?? [""]).map((name, index) => ({ name, index, size: 0 }));
    for (const index of this.members) this.groups[index].size++;
    // The largest group gets the plain look, and is drawn first.
    this.bySize = [...this.groups].sort((a, b) => b.size - a.size);
    this.bySize.forEach((group, i) => Object.assign(group, { colour: GROUP_COLOURS[i % GROUP_COLOURS.length], corners: GROUP_CORNERS[i % GROUP_CORNERS.length] }));
    // x and y of each node at this.time; x is NaN while its radio is off.
    this.places = new Float32Array(2 * this.counts.length);
    this.dots = el("canvas");
  }

  moveTo(time) {
    if (time === this.time) return;
    this.time = time;
    const { counts, frames, places } = this;
    for (let node = 0, first = 0; node < counts.length; first += counts[node++]) {
      const last = first + counts[node] - 1;
      let low = first;
      for (let high = last; low < high; ) {
        const middle = (low + high + 1) >> 1;
        if (frames[3 * middle] <= time) low = middle;
        else high = middle - 1;
      }
      const a = 3 * low;
      const b = low < last && !Number.isNaN(frames[a + 4]) ? a + 3 : a;
      const share = b === a ? 0 : (time - frames[a]) / (frames[b] - frames[a]);
      places[2 * node] = frames[a + 1] + share * (frames[b + 1] - frames[a + 1]);
      places[2 * node + 1] = frames[a + 2] + share * (frames[b + 2] - frames[a + 2]);
    }
  }

  // Calls visit with the pixel of each node in sight.
  each(view, visit) {
    const { places } = this;
    const { scale, width, height } = view;
    const [left, bottom] = view.pixel([0, 0]);
    for (let i = 0; i < places.length; i += 2) {
      const x = left + places[i] * scale;
      const y = bottom - places[i + 1] * scale;
      if (x >= 0 && x < width && y >= 0 && y < height) visit(x, y, i / 2);
    }
  }

  draw(view, alpha) {
    const mostCircles = 3000;
    let inSight = 0;
    this.each(view, () => inSight++);
    if (inSight > mostCircles) this.drawPixels(view, alpha);
    const radius = clamp(Math.sqrt((view.width * view.height) / inSight) / 14, 1.2, 3.2);
    for (const group of this.bySize) {
      if (inSight > mostCircles && (group.size > mostCircles || group === this.bySize[0])) continue;
      const size = group === this.bySize[0] ? radius : Math.max(radius, 2.5);
      ink(view.context, { fill: group.colour, alpha }, () => this.each(view, (x, y, node) => {
        if (this.members[node] === group.index) groupShape(view.context, [x, y], size, group);
      }));
    }
  }

  legend() {
    return this.groups.filter(({ name }) => name).map((group) => (
      legendKey(group.name, (context, at) => ink(context, { fill: group.colour }, () => groupShape(context, at, 3.2, group)))
    ));
  }

  // Setting pixels by hand is many times faster than drawing shapes.
  drawPixels(view, alpha) {
    const { width, height } = view;
    if (this.pixels?.width !== width || this.pixels.height !== height) {
      this.pixels = new ImageData(width, height);
      Object.assign(this.dots, { width, height });
    }
    const data = this.pixels.data.fill(0);
    this.each(view, (x, y) => (data[4 * ((y | 0) * width + (x | 0)) + 3] += 150 * alpha));
    this.dots.getContext("2d").putImageData(this.pixels, 0, 0);
    view.context.drawImage(this.dots, 0, 0, width, height);
  }

  nameAt(view, pixel) {
    let [nearest, least] = [undefined, 8];
    if (this.names) {
      this.each(view, (x, y, node) => {
        const gap = between([x, y], pixel);
        const group = this.groups[this.members[node]].name;
        if (gap < least) [nearest, least] = [this.names[node] + (group && ` (${group})`), gap];
      });
    }
    return nearest;
  }
}

