// Tells in words what happened to a flow or a packet.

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
  const [sent, lost] = scene.totals[flow[0].flow] ?? [flow.length, dropped];
  const held = sent === flow.length ? "The page has them all." : `The page has a sample of ${count(flow.length)}, with ${count(dropped)} of the lost ones.`;
  return [
    el("h3", {}, `Flow ${flowTitle(flow)}`),
    ...paragraphs(`This flow sent ${plural(sent, "packet")} and lost ${count(lost)}. ${held} Choose one to follow it hop by hop.`),
  ];
}

const journeyCommand = (flow, seq) => el("pre", { className: "command" }, `${scene.journey} --flow ${flow}${seq === "" ? "" : ` --packet ${seq}`}`);

// For a flow or a packet that the page does not have. Both numbers are digits, and seq may be "".
function missingStory(flow, seq) {
  const sent = scene.totals[flow]?.[0];
  if (seq !== "" && Number(seq) >= sent) {
    return [el("h3", {}, "No such packet"), ...paragraphs(`Flow ${flow} sent ${plural(sent, "packet")}, numbered from 0.`)];
  }
  return [
    el("h3", {}, seq === "" ? `Flow ${flow} is not in this page` : `Packet ${seq} of flow ${flow} is not in this page`),
    ...paragraphs(`The page holds only a sample. This command ${seq === "" ? "lists the flow's lost packets" : "prints the packet's journey"}:`),
    journeyCommand(flow, seq),
  ];
}

function packetStory(packet) {
  const outcome = { delivered: "Delivered", in_flight: "In flight at the end", "": "Last seen" }[packet.fate] ?? `Dropped: ${packet.fate}`;
  const travelled = packet.steps.reduce((sum, step) => sum + between(step.start, step.end), 0);
  const copies = packet.steps.length > packet.hops;
  const pathUnknown = packet.steps.length === 0 && packet.hops > 0;
  const short = packet.dropped && packet.target ? `, ${distance(between(packet.end, packet.target))} from its destination` : "";
  return [
    el("h3", { style: packet.dropped ? `color: ${FAILURE}` : "" }, outcome),
    ...paragraphs(
      scene.whys[packet.why],
      `At node ${packet.last}${short}, after ${plural(packet.hops, "hop")} and ${timeSpan(packet.ended - packet.sent)}.`,
      packet.steps.length > 0 && !copies && `It travelled ${distance(travelled)}; the straight line is ${distance(between(packet.steps[0].start, packet.end))}.`,
      copies && `The path shows ${plural(packet.steps.length, "step")}, those of its copies included.`,
      packet.cut && "Later steps are left out. This command prints them all:",
      pathUnknown && "The page does not have its path. This command prints it:",
    ),
    ...(packet.cut || pathUnknown ? [journeyCommand(packet.flow, packet.seq)] : []),
  ];
}

function hopList(packet, choose) {
  return packet.steps.map((step, i) => {
    const how = step.mode.name + (step.anchor >= 0 ? ` ◇${step.anchor + 1}` : "");
    return el("li", {}, el("button", { type: "button", onclick: () => choose(i + 1) },
      el("small", {}, step.hop), modeKey(step.mode), el("span", {}, `${step.from} → ${step.to} `, el("small", {}, how)), el("small", {}, timeSpan(step.at - packet.sent))));
  });
}

