// Edit a table or a graph, and try paths in a graph. Each returns what shows a new mark.

const UNIT = 100, RADIUS = 25;

// The variables are buttons that stay in place, so that the keyboard's focus survives a redrawing.
function drawing(parent, places, words, press) {
  const points = new Map(Object.entries(places).map(([name, place]) => [name, place.map((each) => each * UNIT)]));
  const [xs, ys] = [0, 1].map((axis) => [...points.values()].map((point) => point[axis]));
  const box = [Math.min(...xs) - 45, Math.min(...ys) - 35, Math.max(...xs) - Math.min(...xs) + 90, Math.max(...ys) - Math.min(...ys) + 70];
  const svg = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", "svg"));
  for (const [name, value] of Object.entries({ viewBox: box.join(" "), role: "group", "aria-label": words })) svg.setAttribute(name, value);
  svg.style.maxWidth = `${1.1 * box[2]}px`;
  const lines = shape(svg, "g", {}), nodes = new Map();
  for (const [name, [x, y]] of points) {
    const node = shape(svg, "g", { role: "button", tabindex: 0, "aria-label": name });
    shape(node, "circle", { cx: x, cy: y, r: RADIUS });
    shape(node, "text", { x, y, "font-size": Math.max(9, Math.min(20, 68 / name.length)) }, name);
    node.addEventListener("click", () => press(name));
    node.addEventListener("keydown", (event) => [" ", "Enter"].includes(event.key) && (event.preventDefault(), press(name)));
    nodes.set(name, node);
  }
  return (links, pressed, ends = [], isOpen = () => false) => {
    lines.replaceChildren();
    for (const [from, symbol, to] of links.filter(([x, , y]) => points.has(x) && points.has(y))) {
      const [[x, y], [toX, toY]] = [points.get(from), points.get(to)], far = Math.hypot(toX - x, toY - y) - RADIUS;
      const transform = `translate(${x} ${y}) rotate(${(Math.atan2(toY - y, toX - x) * 180) / Math.PI})`;
      const link = shape(lines, "g", { class: isOpen(from, to) ? "link open" : "link", transform });
      shape(link, "path", { d: `M${RADIUS} 0H${far}` });
      if (symbol.endsWith(">")) shape(link, "polygon", { points: `${far},0 ${far - 15},7 ${far - 15},-7` });
      if (symbol.startsWith("<")) shape(link, "polygon", { points: `${RADIUS},0 ${RADIUS + 15},7 ${RADIUS + 15},-7` });
    }
    for (const [name, node] of nodes) {
      node.setAttribute("aria-pressed", pressed.includes(name));
      node.setAttribute("class", ends.includes(name) ? "node end" : "node");
    }
  };
}

function graphEditor(parent, { variables, forms }, answer) {
  const kinds = { undirected: ["--"], directed: ["->"], hidden: ["->", "<->"] }[forms[0]];
  const again = kinds[1] ? "Do it again for a hidden cause of both, and once more to remove that." : "Do it again to remove it.";
  shape(parent, "p", { class: "aside" }, `Press one variable and then another to draw ${kinds[0] === "--" ? "an edge" : "an arrow"}. ${again}`);
  const turn = (k) => (2 * Math.PI * (k + 0.5)) / variables.length, radius = Math.max(0.9, variables.length / 6);
  const places = Object.fromEntries(variables.map((name, k) => [name, [-radius * Math.cos(turn(k)), -radius * Math.sin(turn(k))]]));
  let first = null, links = [];
  const draw = drawing(parent, places, "Your graph", (name) => {
    const [from, to] = [first, name];
    first = from === null ? name : null;
    if (from === null || from === to) return draw(links, [first]);
    const old = links.find(([x, , y]) => [x, y].includes(from) && [x, y].includes(to));
    const symbol = !old || (old[1] === "->" && old[0] === to) ? kinds[0] : kinds[kinds.indexOf(old[1]) + 1];
    links = [...links.filter((link) => link !== old), ...(symbol ? [[from, symbol, to]] : [])];
    return answer.set(links.map(([x, kind, y]) => `${quoted(x)} ${kind} ${quoted(y)}`).join(", ") || "no edges");
  });
  // A graph with a cycle is no model, but stays in view so that it can be mended.
  return (mark) => draw((links = mark.model?.links ?? (answer.get().trim() && !mark.model ? links : [])), [first]);
}

function gridEditor(parent, { variables, forms }, answer) {
  const isTable = forms[0] === "table", table = shape(shape(parent, "div", { class: "wide" }), "table", {});
  const blank = () => [...variables.map(() => "0"), "1"];
  let header = [], rows = [], written = null;
  function write() {
    const labelled = rows.map((row, k) => [...(isTable ? [] : [quoted(header[k])]), ...row.map((cell) => cell.replace(/\s+/g, "") || "0")]);
    answer.set((written = [header.map(quoted), ...labelled].map((cells) => cells.join("  ")).join("\n")));
  }
  function show() {
    table.replaceChildren();
    const top = shape(table, "tr", {});
    for (const name of [...(isTable ? [] : [""]), ...header]) shape(top, "th", { scope: "col" }, name);
    const inputs = rows.map((row, r) => {
      const line = shape(table, "tr", {});
      if (!isTable) shape(line, "th", { scope: "row" }, header[r]);
      const made = row.map((cell, c) => {
        const input = shape(shape(line, "td", {}), "input", { ...VERBATIM, value: cell, "aria-label": `${header[c]}, row ${r + 1}` });
        input.addEventListener("input", () => {
          row[c] = input.value;
          if (!isTable && r !== c) inputs[c][r].value = rows[c][r] = input.value;
          write();
        });
        return input;
      });
      if (isTable) button(shape(line, "td", {}), "×", () => change(() => rows.splice(r, 1), add)).setAttribute("aria-label", `Remove row ${r + 1}`);
      return made;
    });
  }
  function change(edit, focused) {
    edit();
    show();
    write();
    (focused ?? table.querySelector("tr:last-child input")).focus();
  }
  const add = isTable && button(parent, "Add a row", () => change(() => rows.push([...header.slice(1).map(() => "0"), "1"])));
  return (mark) => {
    if (answer.get() === written) return;
    if (mark.model?.form === forms[0]) {
      [header, ...rows] = modelLines(answer.get()).map(cellsOf);
      rows = rows.map((row) => row.slice(-header.length));
    } else if (!answer.get().trim() || !header.length) {
      header = isTable ? [...variables, "weight"] : variables;
      rows = isTable ? [blank(), blank()] : variables.map((x) => variables.map((y) => (x === y ? "1" : "0")));
    }
    written = null;
    show();
  };
}

function counterexampleEditor(parent, problem, answer) {
  const editor = { table: gridEditor, covariance: gridEditor, list: () => () => {} }[problem.forms[0]] ?? graphEditor;
  const list = shape(parent, "ul", { class: "truths" }), show = editor(parent, problem, answer);
  return (mark) => {
    show(mark);
    list.replaceChildren();
    for (const statement of [...problem.facts, ...problem.queries]) {
      const wanted = problem.facts.includes(statement), holds = mark.model && holdsIn(mark.model, statement);
      const item = shape(list, "li", { class: !mark.model ? "" : holds === wanted ? "right" : "wrong" });
      shape(item, "code", {}, `${statement}`);
      item.append(` must be ${wanted}`, mark.model ? (holds === wanted ? ", and is ✓" : `, but is ${holds} ✗`) : "");
    }
  };
}

const MOST_ROUTES = 12;

function pathExplorer(parent, { graph, places, variables, queries }) {
  shape(parent, "p", { class: "aside" }, "Press a variable to make it given, which fills it in. The open paths between the two ends are thick.");
  let given = [];
  const draw = drawing(parent, places, "The graph", (name) => {
    given = given.includes(name) ? given.filter((each) => each !== name) : [...given, name];
    show();
  });
  const row = shape(parent, "div", { class: "row" }), ends = ["From", "To"].map((words) => labelled(row, words, "select"));
  const setting = shape(parent, "p", {}), list = shape(parent, "ul", { class: "routes", "aria-live": "polite" });
  function show() {
    const [from, to] = ends.map((end) => variables[end.selectedIndex]), routes = [];
    given = given.filter((name) => name !== from && name !== to);
    for (const route of from === to ? [] : graph.routes([from], to)) if (routes.push({ route, block: graph.blockOn(route, given) }) > 5000) break;
    routes.sort((a, b) => a.route.length - b.route.length);
    const open = routes.filter(({ block }) => !block).map(({ route }) => route);
    draw(graph.links, given, [from, to], (x, y) => open.some((route) => route.includes(x) && route.includes(y) && Math.abs(route.indexOf(x) - route.indexOf(y)) === 2));
    setting.textContent = `Given ${given.map(quoted).join(", ") || "nothing"}:`;
    list.replaceChildren();
    for (const { route, block } of routes.slice(0, MOST_ROUTES)) {
      const item = shape(list, "li", { class: block ? "blocked" : "open" });
      shape(item, "code", {}, route.map((each, k) => (k % 2 ? each : quoted(each))).join(" "));
      item.append(block ? ` is blocked ${block}.` : " is open.");
    }
    if (!routes.length || routes.length > MOST_ROUTES) shape(list, "li", {}, routes.length ? "There are longer paths too." : "No path joins them.");
  }
  for (const [k, end] of ends.entries()) {
    for (const name of variables) shape(end, "option", {}, name);
    end.selectedIndex = variables.indexOf([queries[0].left, queries[0].right][k][0]);
    end.addEventListener("change", show);
  }
  show();
}

function readingEditor(parent, problem, answer) {
  pathExplorer(parent, problem);
  let written = null;
  const rows = problem.queries.map((query, k) => {
    const row = shape(parent, "fieldset", { class: "row" });
    shape(shape(row, "legend", {}, `${labelOf(k)} `), "code", {}, `${query}`);
    const verdict = labelled(row, "Does it hold?", "select"), path = labelled(row, "An open path", "input", VERBATIM);
    for (const word of ["", "yes", "no"]) shape(verdict, "option", {}, word);
    row.addEventListener("input", () => {
      const lines = rows.map(({ verdict: { value }, path }, j) => value && `${labelOf(j)} ${value}${value === "no" && path.value ? `: ${path.value}` : ""}`);
      answer.set((written = lines.filter(Boolean).join("\n")));
    });
    return { verdict, path };
  });
  return (mark) => {
    for (const [k, { verdict, path }] of rows.entries()) {
      const [said] = mark.answers?.[k] ?? [];
      if (answer.get() !== written) [verdict.value, path.value] = said ? [said.holds ? "yes" : "no", said.words.replace(/^[\s:,.;]+/, "")] : ["", ""];
      path.disabled = verdict.value !== "no";
    }
    written = null;
  };
}
