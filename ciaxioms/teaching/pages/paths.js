// Paths in a graph, and the marks for reading one, as in teaching/answers/path_answers.py.

class Graph {
  // A link is [x, symbol, y], where the symbol is --, -> or <->.
  constructor(variables, links) {
    Object.assign(this, { variables, links });
  }
  static from({ variables, edges, arrows, bidirected }) {
    const links = Object.entries({ "--": edges, "->": arrows, "<->": bidirected });
    return new Graph(variables, links.flatMap(([symbol, pairs]) => pairs.map(([x, y]) => [x, symbol, y])));
  }
  // Each neighbour, after the symbol that leads to it.
  around(name) {
    return this.links.flatMap(([x, symbol, y]) => (x === name ? [[symbol, y]] : y === name ? [[symbol === "->" ? "<-" : symbol, x]] : []));
  }
  descendants(name) {
    const found = new Set([name]);
    for (const each of found) for (const [symbol, child] of this.around(each)) if (symbol === "->") found.add(child);
    return [...found];
  }
  // Why a path that arrives and leaves by these symbols is blocked at a variable, if it is.
  block(before, name, after, given) {
    if (!(before.endsWith(">") && after.startsWith("<"))) return given.includes(name) ? `at ${quoted(name)}, which is given` : null;
    const isOpened = this.descendants(name).some((each) => given.includes(each));
    return isOpened ? null : `at ${quoted(name)}: the arrows meet there, and neither it nor a descendant is given`;
  }
  // A route is variables and symbols in turn.
  blockOn(route, given) {
    return route.map((name, k) => k % 2 === 0 && k > 0 && k < route.length - 1 && this.block(route[k - 1], name, route[k + 1], given)).find(Boolean);
  }
  *routes(route, end) {
    if (route.at(-1) === end) return yield route;
    for (const step of this.around(route.at(-1))) if (!route.includes(step[1])) yield* this.routes([...route, ...step], end);
  }
  independent({ left, right, given }) {
    const waiting = left.flatMap((name) => this.around(name)), seen = new Set();
    for (const [before, name] of waiting) {
      if (right.includes(name)) return false;
      if (seen.size === seen.add(before + name).size) continue;
      waiting.push(...this.around(name).filter(([after]) => !this.block(before, name, after, given)));
    }
    return true;
  }
}

// The first run of variables, with the links between them.
function routeIn(words, variables) {
  const spelt = new Map(variables.flatMap((name) => [[name, name], [quoted(name), name]]));
  const names = [...spelt.keys()].sort((a, b) => b.length - a.length).map(escaped).join("|");
  const name = String.raw`(?<![\p{L}\p{N}_])(${names})(?![\p{L}\p{N}_])`;
  const run = words.match(new RegExp(`${name}(?:${sheet.patterns.LINK}${name})+`, "u"));
  return run && run[0].split(new RegExp(name, "u")).slice(1, -1).map((piece, k) => (k % 2 ? piece.trim() : spelt.get(piece)));
}

function pathFault(graph, query, written) {
  if (![query.place(written[0]), query.place(written.at(-1))].sort().join("").match("LR")) return "your path does not join its two sides";
  const route = [...written];
  for (let k = 1; k < route.length; k += 2) {
    const meant = `${/^[<←↔]/.test(route[k]) ? "<" : ""}-${/[>→↔]$/.test(route[k]) ? ">" : ""}`;
    const link = graph.around(route[k - 1]).find(([symbol, name]) => name === route[k + 1] && ["-", symbol].includes(meant));
    if (!link) return `the graph has no edge ${quoted(route[k - 1])} ${meant === "-" ? "--" : route[k]} ${quoted(route[k + 1])}`;
    route[k] = link[0];
  }
  const block = graph.blockOn(route, query.given);
  return block && `your path is blocked ${block}`;
}

// For each statement, every verdict on it with the words after that; and the unread lines.
function readVerdicts({ queries, variables }, text) {
  const answers = queries.map(() => []), faults = [];
  let current = -1;
  for (const [index, written] of text.split("\n").entries()) {
    const label = withoutMarkdown(written).match(pattern("LABEL")), line = withoutMarkdown(written).slice(label?.[0].length ?? 0);
    if (!line || line.startsWith("#")) continue;
    const verdict = line.match(pattern("YES_OR_NO"));
    if (!verdict) {
      if (!label && current >= 0 && routeIn(line, variables)) answers[current].at(-1).words += `; ${line}`;
      else faults.push(`Line ${index + 1}: expected yes or no.`);
      continue;
    }
    const lead = line.slice(0, verdict.index).replace(/(?:\b(?:it|this|is)\b|[\s:?,.=–—-])*$/i, "");
    let which = !label ? current + 1 : /\d/.test(label[1]) ? label[1] - 1 : label[1].toLowerCase().charCodeAt(0) - 97;
    if (lead) which = queries.findIndex((query) => query.key === attempt(() => parseStatement(lead))?.key);
    if (!answers[which]) faults.push(`Line ${index + 1}: the problem has no such statement.`);
    else answers[(current = which)].push({ holds: Boolean(verdict[1]), words: line.slice(verdict.index + verdict[0].length) });
  }
  return { answers, faults };
}

function judge({ graph, variables }, query, given) {
  if (given.length !== 1) return [0, given.length ? "You answer it more than once." : "There is no answer."];
  const [{ holds, words }] = given;
  if (holds !== graph.independent(query)) return [0, holds ? "Some path is open. Look again." : "No path is open."];
  const route = routeIn(words, variables), fault = !holds && (route ? pathFault(graph, query, route) : "you give no open path");
  return fault ? [sheet.parts.path, `It does fail, but ${fault}.`] : [1, ""];
}

const labelOf = (index) => `(${String.fromCharCode(97 + index)})`;

function markReadings(problem, text) {
  const { answers, faults } = readVerdicts(problem, text);
  const judged = problem.queries.map((query, k) => judge(problem, query, answers[k]));
  const notes = judged.flatMap(([, note], k) => (note ? [`${labelOf(k)} ${note}`] : []));
  const earned = judged.reduce((sum, [share]) => sum + share, 0) / judged.length;
  return { earned, feedback: [...notes, ...faults].join(" ") || "Right.", answers };
}
