// The independence graph of the paper's Section 4.3.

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

const ruler = document.createElement("canvas").getContext("2d");

function emsOf(text) {
  ruler.font = `600 100px ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width / 100;
}

const overlap = (a, b) =>
  Math.abs(a.x - b.x) < (a.width + b.width) / 2 && Math.abs(a.y - b.y) < (a.height + b.height) / 2;

// Boxes on an ellipse, spaced so that wide names get more room at the top and the bottom.
function placeNodes(labels, width, height, em) {
  const boxes = labels.map((label) => ({
    width: Math.max(1.7, emsOf(label) + 0.9) * em,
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

// Edges between the same pair bow apart. Each is pulled inwards until it passes under no other box.
function curve(boxes, x, y, lane, em) {
  const [from, to] = [boxes[x], boxes[y]];
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  let normal = { x: (from.y - to.y) / length, y: (to.x - from.x) / length };
  if (normal.x * (from.x + to.x) + normal.y * (from.y + to.y) > 0) normal = { x: -normal.x, y: -normal.y };
  const bow = (lane * 2.4 + (length < 8 * em ? 3 : 0)) * em;
  const others = boxes.filter((box) => box !== from && box !== to);
  const inside = (point, box, margin) => overlap({ x: point.x, y: point.y, width: margin, height: margin }, box);
  // A wide box is left from its inner end, which its neighbours above and below do not hide.
  const port = (box) => ({ x: box.x - Math.sign(box.x) * Math.min(Math.abs(box.x) / 3, (box.width - box.height) / 2), y: box.y });
  const [start, end] = [port(from), port(to)];
  let best;
  for (const pull of [0, 0.15, 0.3, 0.45, 0.6, 0.8]) {
    for (const [first, second] of pull ? [[pull, pull], [pull, 0], [0, pull], [pull, -pull], [-pull, pull], [-pull, -pull]] : [[0, 0]]) {
      // A negative pull is sideways only, which gets out from between two wider boxes.
      const control = (near, far, inwards) => {
        const along = inwards ? 0 : 1 / 3;
        const place = (axis, share) => (near[axis] + along * (far[axis] - near[axis])) * (1 - share) + (inwards < 0 ? 0 : normal[axis] * bow);
        return { x: place("x", Math.abs(inwards)), y: place("y", Math.max(inwards, 0)) };
      };
      const points = [start, control(start, end, first), control(end, start, second), end];
      const at = (t) => {
        const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t ** 3];
        const mean = (axis) => points.reduce((sum, point, index) => sum + weights[index] * point[axis], 0);
        return { x: mean("x"), y: mean("y") };
      };
      const samples = Array.from({ length: 121 }, (_, index) => at(index / 120));
      const hidden = samples.filter((point) => others.some((box) => inside(point, box, 0.2 * em))).length;
      if (!best || hidden < best.hidden) {
        const [a, b, c, d] = points.map((point) => `${point.x} ${point.y}`);
        best = { hidden, at, path: `M${a} C${b} ${c} ${d}`, outside: samples.filter((point) => !inside(point, to, 0)) };
      }
      if (!hidden) return best;
    }
  }
  return best;
}

function arrowHead(parent, [before, tip], em) {
  const angle = (Math.atan2(tip.y - before.y, tip.x - before.x) * 180) / Math.PI;
  const transform = `translate(${tip.x} ${tip.y}) rotate(${angle}) scale(${em})`;
  shape(parent, "polygon", { class: "head", points: "0.1,0 -0.8,0.35 -0.8,-0.35", transform });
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

  for (const [x, y, isArrow] of learned) {
    const { path, outside } = curve(boxes, x, y, 0, em);
    shape(under, "path", { class: names.length > 15 ? "learned thin" : "learned", d: path });
    if (isArrow) arrowHead(nodes, outside.slice(-2), em);
  }

  const taken = [...boxes], lanes = new Map(), size = Math.max(0.9 * em, 0.8 * rem);
  for (const { fact: [x, y, given, independent], inferred, role } of edges) {
    const pair = [x, y].sort().join();
    lanes.set(pair, (lanes.get(pair) ?? -1) + 1);
    const { path, at } = curve(boxes, x, y, lanes.get(pair), em);
    const line = shape(lines, "path", { class: `${role} ${independent ? "independent" : "dependent"}`, d: path });
    lines.prepend(line);
    shape(line, "title", {}, `${names[x]}, ${names[y]} given ${given.map((z) => names[z]).join(", ") || "∅"}`);
    if (role === "earlier") continue;
    const text = setLabel(given.map((z) => labels[z]), inferred, names.length > 15 ? 12 : 26);
    const extent = { width: emsOf(text) * size, height: 1.2 * size };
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

