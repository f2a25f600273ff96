// A canvas that shows part of the map, and the gestures that move it.

class View {
  constructor(canvas, paint) {
    Object.assign(this, { canvas, paint, context: canvas.getContext("2d"), zoom: 1, centre: scene.size.map((side) => side / 2) });
    canvas.style.aspectRatio = scene.size[0] / scene.size[1];
    new ResizeObserver(() => this.draw()).observe(canvas);
  }

  // Pixels a metre when the whole map shows.
  get wholeScale() {
    const margin = 20;
    return Math.min((this.canvas.clientWidth - margin) / scene.size[0], (this.canvas.clientHeight - margin) / scene.size[1]);
  }

  measure() {
    this.width = this.canvas.clientWidth;
    this.height = this.canvas.clientHeight;
    this.scale = this.wholeScale * this.zoom;
  }

  x(metres) { return this.width / 2 + (metres - this.centre[0]) * this.scale; }
  y(metres) { return this.height / 2 - (metres - this.centre[1]) * this.scale; }
  pixel(place) { return [this.x(place[0]), this.y(place[1])]; }
  place([x, y]) { return [this.centre[0] + (x - this.width / 2) / this.scale, this.centre[1] - (y - this.height / 2) / this.scale]; }

  // Draws once before the next frame, however often it is asked.
  redraw() {
    this.pending ??= requestAnimationFrame(() => this.draw());
  }

  draw() {
    cancelAnimationFrame(this.pending);
    this.pending = undefined;
    this.measure();
    if (this.scale <= 0) return;
    const { canvas, context } = this;
    const [width, height] = [this.width, this.height].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    Object.assign(context, { font: FONT, lineJoin: "round", textBaseline: "middle" });
    this.paint(this);
  }

  moveTo(centre, zoom) {
    const mostPixelsAMetre = 20;
    this.zoom = clamp(zoom, 1, Math.max(1, mostPixelsAMetre / this.wholeScale));
    this.centre = centre.map((value, i) => clamp(value, 0, scene.size[i]));
    this.canvas.classList.toggle("zoomed", this.zoom > 1);
    this.measure();
    this.redraw();
  }

  showAll() { this.moveTo(scene.size.map((side) => side / 2), 1); }

  show(places) {
    const margin = 110;
    const [xs, ys] = [0, 1].map((i) => places.reduce(([low, high], p) => [Math.min(low, p[i]), Math.max(high, p[i])], [Infinity, -Infinity]));
    const span = ([low, high]) => Math.max(high - low, 3 * scene.range, 10);
    this.measure();
    const zoom = Math.min((this.width - margin) / span(xs), (this.height - margin) / span(ys)) / this.wholeScale;
    if (zoom <= 1) this.showAll();
    else this.moveTo([(xs[0] + xs[1]) / 2, (ys[0] + ys[1]) / 2], zoom);
  }

  pan(dx, dy) { this.moveTo([this.centre[0] - dx / this.scale, this.centre[1] + dy / this.scale], this.zoom); }

  // Keeps the place under a pixel where it is.
  zoomBy(factor, pixel = [this.width / 2, this.height / 2]) {
    if (this.zoom * factor <= 1) return this.showAll();
    const place = this.place(pixel);
    this.moveTo(this.centre, this.zoom * factor);
    this.pan(pixel[0] - this.x(place[0]), pixel[1] - this.y(place[1]));
  }

  followGestures() {
    const { canvas } = this;
    const fingers = new Map();
    const at = (event) => [event.offsetX, event.offsetY];
    canvas.addEventListener("pointerdown", (event) => {
      fingers.set(event.pointerId, at(event));
      if (event.isTrusted) canvas.setPointerCapture(event.pointerId);
    });
    for (const type of ["pointerup", "pointercancel"]) canvas.addEventListener(type, (event) => fingers.delete(event.pointerId));
    canvas.addEventListener("pointermove", (event) => {
      const [before, now] = [fingers.get(event.pointerId), at(event)];
      if (!before) return;
      fingers.set(event.pointerId, now);
      const other = [...fingers.values()].find((finger) => finger !== now);
      if (other) this.zoomBy(Math.max(1, between(now, other)) / Math.max(1, between(before, other)), other);
      else this.pan(now[0] - before[0], now[1] - before[1]);
    });
    canvas.addEventListener("wheel", (event) => {
      if (this.zoom === 1 && event.deltaY >= 0) return; // the page scrolls on
      event.preventDefault();
      this.zoomBy(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1), -200, 200) / (event.ctrlKey ? 100 : 400)), at(event));
    }, { passive: false });
    canvas.addEventListener("dblclick", (event) => this.zoomBy(2, at(event)));
    canvas.addEventListener("keydown", (event) => {
      const shift = { ArrowLeft: [60, 0], ArrowRight: [-60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
      const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[event.key];
      if (event.ctrlKey || event.metaKey || event.altKey || !(shift || factor)) return;
      event.preventDefault();
      if (shift) this.pan(...shift);
      else this.zoomBy(factor);
    });
  }
}

function circle(context, [x, y], radius) {
  context.moveTo(x + radius, y);
  context.arc(x, y, radius, 0, 2 * Math.PI);
}

function segment(context, from, to) {
  context.moveTo(...from);
  context.lineTo(...to);
}

// Draws the shapes that trace adds as one path.
function ink(context, { fill, stroke, width = 1, dash = [], alpha = 1 }, trace) {
  context.beginPath();
  trace();
  context.globalAlpha = alpha;
  if (fill) {
    context.fillStyle = fill;
    context.fill();
  }
  if (stroke) {
    Object.assign(context, { strokeStyle: stroke, lineWidth: width });
    context.setLineDash(dash);
    context.stroke();
    context.setLineDash([]);
  }
  context.globalAlpha = 1;
}

// Writes a text with a white rim, and keeps it from running off the sides.
function label(view, text, [x, y], colour = INK) {
  const { context } = view;
  if (x < 0 || x > view.width) return;
  const width = context.measureText(text).width;
  const left = Math.max(3, Math.min(x - width / 2, view.width - width - 3));
  Object.assign(context, { strokeStyle: "#fff", lineWidth: 3.5, fillStyle: colour });
  context.strokeText(text, left, y);
  context.fillText(text, left, y);
}

// An entry of a legend. Its symbol is drawn by the code that draws it on the map.
function legendKey(text, drawSymbol) {
  const canvas = el("canvas", { className: "swatch", width: 44, height: 28 });
  const context = canvas.getContext("2d");
  context.scale(2, 2);
  drawSymbol(context, [11, 7]);
  return text ? el("span", {}, canvas, text) : canvas;
}

