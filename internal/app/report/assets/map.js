// Joins the map's parts to its controls.

// What is chosen. Of the packet's steps, the first `made` are drawn in full.
const chosen = { layer: undefined, flow: undefined, packet: undefined, made: 0 };

const crowd = new Crowd(scene.nodes);
const map = new View(byId("map"), paint);
const clock = new Clock(() => {
  if (chosen.packet) markSteps(stepsBy(clock.time));
  map.redraw();
});

function paint(view) {
  const fadeSeconds = 0.7;
  drawLand(view, chosen.layer);
  if (byId("show-nodes").checked) {
    crowd.moveTo(clock.time);
    crowd.draw(view, chosen.flow ? 0.5 : 0.85);
  }
  if (chosen.packet) {
    drawPacket(view, chosen.packet, chosen.made);
  } else {
    if (chosen.flow) drawFlow(view, chosen.flow);
    drawTraffic(view, chosen.flow ?? packets, clock.time, fadeSeconds * clock.speed);
  }
  drawScaleBar(view);
}

const stepsBy = (time) => chosen.packet.steps.filter((step) => step.at <= time).length;

function markSteps(made) {
  chosen.made = made;
  byId("hops").querySelectorAll("button").forEach((button, i) => button.setAttribute("aria-current", i === made - 1));
  byId("hop-back").disabled = made === 0;
  byId("hop-on").disabled = made === chosen.packet.steps.length;
}

function goToStep(made) {
  const { steps, sent, ended } = chosen.packet;
  clock.pause();
  clock.set(made === steps.length ? Math.max(ended, steps.at(-1)?.at ?? 0) : (steps[made - 1]?.at ?? sent));
  markSteps(made);
  const list = byId("hops");
  list.scrollTop = (list.children[made - 1]?.offsetTop ?? 0) - list.clientHeight / 2;
  map.redraw();
}

function showLegend() {
  byId("legend").replaceChildren(...(chosen.layer?.legend() ?? []), ...landLegend(), ...crowd.legend(), ...pathLegend(chosen.packet));
}

function chooseLayer(index) {
  byId("layer").value = index;
  chosen.layer = layers[index];
  showLegend();
  map.redraw();
}

// The value of an example names its flow too.
function listPackets(flow) {
  const option = (value, text) => el("option", { value }, text);
  const options = flow
    ? [option("", `${plural(flow.length, "packet")}`), ...flow.map((packet) => option(packet.seq, packetTitle(packet)))]
    : [option("", "All packets"), ...examples.map(({ title, packet }) => option(`${packet.flow}/${packet.seq}`, title))];
  byId("packet").replaceChildren(...options);
}

// Chooses a flow and one of its packets by their numbers as text. Either may be "".
function choose(flowNumber, seq) {
  const flow = flows.get(flowNumber);
  const packet = flow?.find((packet) => `${packet.seq}` === seq);
  if (flow !== chosen.flow || !flow) listPackets(flow);
  Object.assign(chosen, { flow, packet });
  byId("flow").value = flow ? flowNumber : "";
  byId("packet").value = packet ? seq : "";
  const missing = flowNumber !== "" && (!flow || (seq !== "" && !packet));
  const story = missing ? missingStory(flowNumber, seq) : packet ? packetStory(packet) : flow ? flowStory(flow) : overallStory(choosePacket);
  byId("story").replaceChildren(...story);
  byId("hops").replaceChildren(...(packet ? hopList(packet, goToStep) : []));
  byId("stepper").hidden = !packet;
  for (const row of document.querySelectorAll("tr[data-flow]")) row.classList.toggle("chosen", row.dataset.flow === flowNumber);
  if (packet) goToStep(packet.steps.length);
  else if (flow && !clock.playing) clock.set(clamp(clock.time, flow[0].ended, flow.at(-1).ended));
  showLegend();
  frameChoice();
}

// On a map of a few radio ranges a path is best seen among all the rest.
function frameChoice() {
  const large = Math.max(...scene.size) > 25 * (scene.range || 250);
  if (chosen.flow && (large || map.zoom > 1)) map.show((chosen.packet ? [chosen.packet] : chosen.flow).flatMap(placesOf));
  else map.showAll();
}

// The address names the choice, so that a link can point at one packet.
function chooseAndRemember(flowNumber, seq) {
  choose(flowNumber, seq);
  const query = new URLSearchParams(Object.entries({ flow: flowNumber, packet: seq }).filter(([, value]) => value !== ""));
  history.replaceState(null, "", `#${query}`);
}

function choosePacket(packet) {
  chooseAndRemember(`${packet.flow}`, `${packet.seq}`);
}

// What was typed becomes part of a command, so it is a whole number or nothing.
const digits = (text) => (/^\d{1,10}$/.test(text) ? `${Number(text)}` : "");

function followAddress() {
  const query = new URLSearchParams(location.hash.slice(1));
  if (digits(query.get("flow")) === "") return;
  choose(digits(query.get("flow")), digits(query.get("packet")));
  byId("replay").scrollIntoView();
}

function describePointer({ offsetX, offsetY }) {
  const place = map.place([offsetX, offsetY]);
  const node = byId("show-nodes").checked ? crowd.nameAt(map, [offsetX, offsetY]) : undefined;
  const parts = [
    place.map((metres, i) => `${"xy"[i]} ${Math.round(metres + scene.origin[i]).toLocaleString("en")} m`).join(", "),
    chosen.layer?.describe(place, map),
    node !== undefined && `node ${node}`,
  ];
  Object.assign(byId("pointer"), { hidden: false, value: parts.filter(Boolean).join(" · ") });
}

function overview(layer, index) {
  const canvas = el("canvas", { title: "Show this in the large map" });
  canvas.addEventListener("click", () => {
    chooseLayer(index);
    byId("replay").scrollIntoView();
  });
  new View(canvas, (view) => {
    drawLand(view, layer);
    drawScaleBar(view);
  });
  return el("figure", {}, el("figcaption", {}, el("h3", {}, layer.title)), canvas, el("div", { className: "legend" }, ...layer.legend()), el("p", {}, layer.about));
}

function connectControls() {
  const on = (id, type, action) => byId(id).addEventListener(type, action);
  on("layer", "change", () => chooseLayer(byId("layer").value));
  on("show-nodes", "change", () => map.redraw());
  on("zoom-in", "click", () => map.zoomBy(2));
  on("zoom-out", "click", () => map.zoomBy(0.5));
  on("zoom-all", "click", () => map.showAll());
  on("zoom-path", "click", () => map.show(placesOf(chosen.packet)));
  on("save-map", "click", () => map.canvas.toBlob((blob) => download("map.png", blob)));
  on("flow", "change", () => chooseAndRemember(byId("flow").value, ""));
  on("packet", "change", ({ target }) => chooseAndRemember(...(chosen.flow ? [byId("flow").value, target.value] : target.value.split("/"))));
  on("find", "submit", (event) => {
    event.preventDefault();
    chooseAndRemember(digits(byId("find-flow").value), digits(byId("find-packet").value));
  });
  on("hop-back", "click", () => goToStep(chosen.made - 1));
  on("hop-on", "click", () => goToStep(chosen.made + 1));
  on("map", "pointermove", describePointer);
  on("map", "pointerleave", () => (byId("pointer").hidden = true));
  for (const row of document.querySelectorAll("tr[data-flow]")) {
    if (packets.length === 0) continue;
    row.classList.add("replayable");
    row.addEventListener("click", () => {
      chooseAndRemember(row.dataset.flow, "");
      byId("replay").scrollIntoView();
    });
  }
  addEventListener("hashchange", followAddress);
  map.followGestures();
}

byId("overviews").append(...mainLayers.map(overview));
byId("layer").append(...layers.map((layer, i) => el("option", { value: i }, layer.title)));
byId("flow").append(...[...flows].map(([number, flow]) => el("option", { value: number }, flowTitle(flow))));
byId("chooser").hidden = packets.length === 0 && Object.keys(scene.totals ?? {}).length === 0;
connectControls();
// The replay opens amid the traffic, which may start long after the run.
clock.set(packets.map((packet) => packet.ended).sort((a, b) => a - b)[packets.length >> 1] ?? 0);
choose("", "");
followAddress();
