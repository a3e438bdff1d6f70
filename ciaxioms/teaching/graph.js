// The independence graph of the paper's Section 4.3. Names reach the page only as text nodes.

function shape(parent, tag, attributes, text) {
  const element = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

function clipped(text, length) {
  const letters = [...text];
  return letters.length <= length ? text : letters.slice(0, length - 1).join("") + "…";
}

// As many members as fit, and a count of the rest.
function setLabel(names, inferred, longest) {
  let shown = names.length;
  const label = () =>
    [...names.slice(0, shown), ...(shown < names.length ? [`+${names.length - shown}`] : [])].join(",");
  while (shown > 1 && label().length > longest) shown -= 1;
  if (!names.length) return inferred ? "(∅)" : "∅";
  return inferred ? `(${label()})` : `{${label()}}`;
}

const overlap = (a, b) =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

// Boxes on an ellipse, spaced so that wide names get more room at the top and the bottom.
function placeNodes(labels, width, height, em) {
  const boxes = labels.map((label) => ({
    width: Math.max(1.7, [...label].length * 0.66 + 0.7) * em,
    height: 1.6 * em,
  }));
  const widest = Math.max(...boxes.map((box) => box.width));
  const usual = boxes.reduce((sum, box) => sum + box.width, 0) / boxes.length;
  const across = Math.min((width - widest) / 2 - 3, height * 0.75);
  const down = height / 2 - em - 3;
  const samples = Array.from({ length: 720 }, (_, index) => {
    const angle = (index / 720) * 2 * Math.PI;
    const room = Math.max((across * Math.abs(Math.cos(angle))) / usual, (down * Math.abs(Math.sin(angle))) / (1.6 * em));
    return { x: across * Math.sin(angle), y: -down * Math.cos(angle), room };
  });
  const total = samples.reduce((sum, sample) => sum + sample.room, 0);
  let covered = 0, placed = 0;
  for (const { x, y, room } of samples) {
    if (placed < boxes.length && covered >= (placed * total) / boxes.length) Object.assign(boxes[placed++], { x, y });
    covered += room;
  }
  return boxes;
}

// The largest type, and then the longest names, at which no two nodes touch.
function fitNodes(names, width, height, largest) {
  for (let em = largest; ; em *= 0.93) {
    for (const length of em > 0.8 * largest ? [14] : [14, 9, 6]) {
      const labels = names.map((name) => clipped(name, length));
      const boxes = placeNodes(labels, width, height, em);
      const touching = boxes.some((box, index) => boxes.slice(0, index).some((other) => overlap(box, other)));
      if (!touching || (em < 7 && length === 6)) return { em, labels, boxes };
    }
  }
}

// Edges between the same pair bow apart, and those between neighbours on the ring bow inwards.
function curve(from, to, lane, em) {
  const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  let normal = { x: (from.y - to.y) / length, y: (to.x - from.x) / length };
  if (normal.x * middle.x + normal.y * middle.y > 0) normal = { x: -normal.x, y: -normal.y };
  const bow = (lane * 3.2 + (length < 8 * em ? 5 : 0)) * em;
  const control = { x: middle.x + normal.x * bow, y: middle.y + normal.y * bow };
  const along = (t, axis) => (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * control[axis] + t * t * to[axis];
  return {
    path: `M${from.x} ${from.y} Q${control.x} ${control.y} ${to.x} ${to.y}`,
    at: (t) => ({ x: along(t, "x"), y: along(t, "y") }),
  };
}

// `edges` come most important first, and a label that would cover an earlier one is left out.
function drawGraph(svg, names, roles, learned, edges) {
  const { width, height } = svg.getBoundingClientRect();
  if (!width || !height) return;
  const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
  const { em, labels, boxes } = fitNodes(names, width, height, rem);
  svg.replaceChildren();
  svg.setAttribute("viewBox", [-width / 2, -height / 2, width, height].join(" "));
  svg.style.fontSize = `${em}px`;
  const [under, lines, nodes, captions] = [0, 1, 2, 3].map(() => shape(svg, "g", {}));

  for (const [x, y] of learned) shape(under, "path", { class: names.length > 15 ? "learned thin" : "learned", d: curve(boxes[x], boxes[y], 0, em).path });

  const taken = [...boxes], lanes = new Map(), size = Math.max(0.9 * em, 0.8 * rem);
  for (const { fact: [x, y, given, independent], inferred, role } of edges) {
    const pair = [x, y].sort().join();
    lanes.set(pair, (lanes.get(pair) ?? -1) + 1);
    const { path, at } = curve(boxes[x], boxes[y], lanes.get(pair), em);
    const line = shape(lines, "path", { class: `${role} ${independent ? "independent" : "dependent"}`, d: path });
    lines.prepend(line);
    shape(line, "title", {}, `${names[x]}, ${names[y]} given ${given.map((z) => names[z]).join(", ") || "∅"}`);
    if (role === "earlier") continue;
    const text = setLabel(given.map((z) => labels[z]), inferred, names.length > 15 ? 12 : 26);
    const extent = { width: [...text].length * 0.6 * size, height: 1.2 * size };
    const limit = Math.max(0, (width - extent.width) / 2);
    const spots = [0.55, 0.68, 0.42, 0.78, 0.3, 0.2, 0.86]
      .map(at)
      .map((point) => ({ ...extent, x: Math.max(-limit, Math.min(limit, point.x)), y: point.y }));
    // The label of the current query always shows, if need be nearer the middle.
    if (role === "current") spots.push(...[0.8, 0.6, 0.4].map((k) => ({ ...extent, x: k * spots[0].x, y: k * spots[0].y })));
    const spot = spots.find((box) => !taken.some((other) => overlap(box, other)));
    if (!spot) continue;
    taken.push(spot);
    shape(captions, "text", { class: role, x: spot.x, y: spot.y, "font-size": size }, text);
  }

  boxes.forEach(({ x, y, width, height }, index) => {
    const node = shape(nodes, "g", { class: `node ${roles[index]}` });
    shape(node, "title", {}, names[index]);
    shape(node, "rect", { x: x - width / 2, y: y - height / 2, width, height, rx: height / 2 });
    shape(node, "text", { x, y }, labels[index]);
  });
}

