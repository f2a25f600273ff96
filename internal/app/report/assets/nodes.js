// The moving nodes.

function decodeBase64(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes.buffer;
}

class Crowd {
  constructor({ counts, keyframes, names }) {
    this.counts = new Uint32Array(decodeBase64(counts));
    this.frames = new Float32Array(decodeBase64(keyframes));
    this.names = names;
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
    if (inSight > mostCircles) return this.drawPixels(view, alpha);
    const radius = clamp(Math.sqrt((view.width * view.height) / inSight) / 14, 1.2, 3.2);
    ink(view.context, { fill: SOFT, alpha }, () => this.each(view, (x, y) => circle(view.context, [x, y], radius)));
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
        if (gap < least) [nearest, least] = [this.names[node], gap];
      });
    }
    return nearest;
  }
}

