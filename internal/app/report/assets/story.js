// Tells in words what happened to a flow or a packet.

const FATES = new Map(Object.entries({
  queue_full: "The interface queue had no room.",
  radio_off: "The radio was off when its turn came.",
  too_big: "It was too large for a frame.",
  unheard: "It was broadcast, and no one received it.",
  no_route: "No way onward was known.",
  link_failed: "The next hop never acknowledged it.",
  ttl_expired: "It reached the hop limit.",
  buffer_full: "There was no room to wait for a route.",
  buffer_timeout: "It waited too long for a route.",
  duplicate: "The node had seen it before.",
  unreachable: "It went round a whole face without getting nearer.",
  routing_loop: "It was going round in a loop.",
  loop_cut: "A loop had lowered its hop limit, and that ran out.",
  tlr_lost: "Local routing knew of the destination, and then lost it.",
  no_beans: "It could not pay for being forwarded.",
  no_location: "The destination's location was not found.",
}));

const paragraphs = (...texts) => texts.filter(Boolean).map((text) => el("p", {}, text));
const flowTitle = ([first]) => `${first.flow}: ${first.src} → ${first.dst || "?"}`;
const packetTitle = (packet) => `${packet.seq}: ${packet.fate || "unknown fate"}, ${plural(packet.hops, "hop")}, sent at ${packet.sent.toFixed(1)} s`;

// Packets to start with: a long way that worked, and the middle one of each way to fail.
function pickExamples() {
  const byHops = [...packets].sort((a, b) => a.hops - b.hops);
  const at = (share, test) => {
    const some = byHops.filter(test);
    return some[Math.floor(share * some.length)];
  };
  const reasons = dropReasons.slice(0, 5).map(({ name }) => name);
  return [
    { title: "A long path", packet: at(0.9, (packet) => !packet.dropped && packet.fate !== "in_flight") },
    { title: "A path along anchors", packet: at(0.5, (packet) => !packet.dropped && packet.anchors.length > 0) },
    ...reasons.map((reason) => ({ title: `Dropped: ${reason}`, packet: at(0.5, (packet) => packet.fate === reason) })),
  ].filter(({ packet }) => packet);
}

const examples = pickExamples();

function overallStory(choose) {
  return [
    ...paragraphs("Press Play to watch the nodes and the sampled packets. Choose a flow to see its paths, or start with one of these."),
    ...examples.map(({ title, packet }) => el("button", { type: "button", onclick: () => choose(packet) },
      title, el("small", {}, `flow ${packet.flow}, packet ${packet.seq}, ${plural(packet.hops, "hop")}`))),
  ];
}

function flowStory(flow) {
  const dropped = flow.filter((packet) => packet.dropped).length;
  return [
    el("h3", {}, `Flow ${flowTitle(flow)}`),
    ...paragraphs(`The map shows ${plural(flow.length, "packet")} of this flow, of which ${count(dropped)} were dropped. Choose one to follow it hop by hop.`),
  ];
}

function packetStory(packet) {
  const outcome = { delivered: "Delivered", in_flight: "In flight at the end", "": "Last seen" }[packet.fate] ?? `Dropped: ${packet.fate}`;
  const travelled = packet.steps.reduce((sum, step) => sum + between(step.start, step.end), 0);
  const copies = packet.steps.length > packet.hops;
  const short = packet.dropped && packet.target ? `, ${distance(between(packet.end, packet.target))} from its destination` : "";
  return [
    el("h3", { style: packet.dropped ? `color: ${FAILURE}` : "" }, outcome),
    ...paragraphs(
      FATES.get(packet.fate),
      `At node ${packet.last}${short}, after ${plural(packet.hops, "hop")} and ${timeSpan(packet.ended - packet.sent)}.`,
      packet.steps.length > 0 && !copies && `It travelled ${distance(travelled)}; the straight line is ${distance(between(packet.steps[0].start, packet.end))}.`,
      copies && `The path shows ${plural(packet.steps.length, "step")}, those of its copies included.`,
      packet.cut && "Later steps are left out.",
      packet.steps.length === 0 && packet.hops > 0 && "Its path is unknown without the hops table; see the note below.",
    ),
  ];
}

function hopList(packet, choose) {
  return packet.steps.map((step, i) => {
    const how = step.mode.name + (step.anchor >= 0 ? ` ◇${step.anchor + 1}` : "");
    return el("li", {}, el("button", { type: "button", onclick: () => choose(i + 1) },
      el("small", {}, step.hop), modeKey(step.mode), el("span", {}, `${step.from} → ${step.to} `, el("small", {}, how)), el("small", {}, timeSpan(step.at - packet.sent))));
  });
}

