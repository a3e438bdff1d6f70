// Shows one step of the recorded run. A fact is [x, y, conditioning set, independent].

const byId = (id) => document.getElementById(id);
const run = JSON.parse(byId("run").textContent);
const { steps, variables: names } = run;
const isPC = run.arrows !== null;
const isAudit = "axioms" in run; // of a user's driver, which is drawn as PC is
const isFirstRound = (step) => step.phase === "marginal" || step.phase === "level 0";
const TITLES = {
  gsmn: "GSMN*",
  "gsmn-no-propagation": "GSMN* without propagation",
  gsimn: "GSIMN",
  "gsimn-fch": "GSIMN-FCH",
  "gsimn-plus": "GSIMN-plus",
  "gsimn-complete": "Complete",
  pc: "PC",
  "pc-plus": "PC-plus",
  "pc-fch": "PC-FCH",
  "pc-complete": "PC-complete",
};
const RULES = {
  "d-triangle": "the D-triangle rule",
  "i-triangle": "the I-triangle rule",
  "d-strong-union": "Strong Union",
  "i-strong-union": "Strong Union",
  "d-walk": "the walk rules",
  "graph-search": "a search among all graphs",
};
const LANDMARKS = {
  variable: (step, index) =>
    index > 0 && !isFirstRound(step) && (isFirstRound(steps[index - 1]) || steps[index - 1].fact[0] !== step.fact[0]),
  inference: (step) => step.source === "inferred",
  missed: (step) => step.missed,
};
let position = 0;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function statement([x, y, given, independent]) {
  const relation = element("span", independent ? "relation" : "relation denied", "⊥");
  relation.setAttribute("role", "img");
  relation.setAttribute("aria-label", independent ? "is independent of" : "is dependent on");
  const name = (variable) => element("bdi", "", names[variable]);
  return [name(x), relation, name(y), ...given.flatMap((z, index) => [index ? ", " : " | ", name(z)])];
}

function how({ fact: [x, y, , independent], source, rule, logP, missed }) {
  const verdict = independent ? "Independent" : "Dependent";
  if (source === "inferred") return `${verdict}: inferred by ${RULES[rule] ?? rule}, with no test.`;
  if (source === "recalled") return `${verdict}: recalled, as the same query was answered before.`;
  if (source === "propagated")
    return `${verdict}: propagated, as ${names[x]} is ${independent ? "not " : ""}in the blanket of ${names[y]}.`;
  const p = logP < -9.2 ? "p < 0.0001" : `p = ${Math.exp(logP).toPrecision(2)}`;
  return `${verdict}: tested${run.test ? ` (${run.test}, ${p})` : ""}${missed ? ", although it follows" : ""}.`;
}

// The theorem's reason for a query that was tested.
function why({ fact: [x, y], source, case: kind, status }) {
  if (status === "clashes") return `Under ${run.axioms}, its denial follows from earlier results.`;
  if (status === "undecided") return "The search did not settle whether it follows.";
  const [a, b] = [names[x], names[y]], differ = `Two graphs fit every result so far, and differ only in the edge ${a} – ${b}.`;
  if (source !== "tested") return "";
  return {
    pending: `It cannot be inferred: no result that still stands separates ${b} from ${a}. ${differ}`,
    linked: `It cannot be inferred: examined variables already link ${a} to ${b}, so no result needs an edge. ${differ}`,
    later: `It cannot be inferred: ${a} may reach ${b} through the top of the stack, so no result needs an edge. ${differ}`,
    forced: `${b} has no examined neighbour, so only an edge can join it to ${a}. Neither Strong Union nor the Triangle theorem can add the examined neighbours of ${a} to a dependence; Lemma 2 can.`,
  }[kind] ?? "";
}

function where(step) {
  const [x, y, given] = step.fact;
  if (isAudit) return `Audited under ${run.axioms}`;
  if (isFirstRound(step)) return "First every pair is tested with no conditioning set";
  if (isPC) return `Level ${given.length}: trying to separate ${names[x]} from ${names[y]} with neighbours of ${names[x]}`;
  return `${step.phase === "grow" ? "Growing" : "Shrinking"} the blanket of ${names[x]}`;
}

function showQuery(step) {
  byId("where").textContent = where(step);
  byId("statement").replaceChildren(...statement(step.fact));
  byId("statement").classList.toggle("long", byId("statement").textContent.length > 45);
  byId("how").textContent = how(step);
  byId("why").textContent = why(step);

  // A proof that is too long to read is shown by its premises.
  const lines = step.proof?.length ? step.proof : (step.premises ?? []).map((fact) => ({ fact, reason: "known", depth: 0 }));
  byId("reasoning").hidden = !lines.length;
  byId("reasoning-title").textContent = step.status === "clashes" ? "It clashes with" : isPC ? "It follows from" : step.missed ? "The Triangle theorem misses this proof" : "Proof";
  byId("proof").replaceChildren(
    ...lines.map(({ fact, reason, depth }) => {
      const claim = element("span", reason === "known" ? "known" : "", ...(fact ? statement(fact) : ["contradiction"]));
      return element("li", "", "│ ".repeat(depth), claim, " ", element("small", "", reason));
    }),
  );
}

function showState(step) {
  const chips = (list) => list.map((variable) => element("span", "", names[variable]));
  byId("machine").hidden = !step.stack;
  byId("stack").replaceChildren(
    ...(step.stack ?? []).map((variable, level) => element("li", "", element("b", "", names[variable]), ...chips(step.levels[level]))).reverse(),
  );
  const lists = { pending: step.pending, blanket: step.blanket, "grow-order": step.growOrder, "examination-order": step.examinationOrder };
  for (const [id, list] of Object.entries(lists)) {
    for (const part of [byId(id), byId(id).previousElementSibling]) part.style.display = list ? "" : "none";
    if (!list) continue;
    byId(id).replaceChildren(...(list.length ? chips(list) : ["∅"]));
  }
  byId("state").hidden = isAudit || isFirstRound(step);
  byId("counts").replaceChildren(
    ...run.rivals.map((rival, index) => {
      const approximate = run.inStep || step.phase === "marginal" || position === steps.length - 1 ? "" : "≈";
      return element("div", "", element("dt", "", TITLES[rival] ?? rival), element("dd", "", approximate + step.counts[index]));
    }),
  );
}

const factKey = ([x, y, given, independent]) => [Math.min(x, y), Math.max(x, y), given, independent].join("/");

// PC's edges so far, each with whether it is an arrow. Directions are found only at the end.
function stillJoined(finished) {
  const pair = (u, v) => Math.min(u, v) * names.length + Math.max(u, v);
  const joined = new Map(), apart = new Set();
  for (const { fact: [u, v, , independent] } of steps.slice(0, position + 1)) {
    if (independent) apart.add(pair(u, v));
    if (apart.has(pair(u, v))) joined.delete(pair(u, v));
    else joined.set(pair(u, v), [u, v]);
  }
  for (const [parent, child] of finished ? run.arrows : []) joined.set(pair(parent, child), [parent, child, true]);
  return [...joined.values()];
}

// PC starts with every pair joined. So draw only the variables of the query and of its premises,
// and the neighbours of the query's two ends once those are few.
const CLOSE_UP = 12;

function showCloseUp(step, roles, learned, edges) {
  const [x, y] = step.fact, touching = learned.filter(([u, v]) => [u, v].some((end) => end === x || end === y));
  const concerned = new Set([step.fact, ...(step.premises ?? [])].flatMap(([u, v, given]) => [u, v, ...given]));
  const wider = new Set([...concerned, ...touching.flatMap(([u, v]) => [u, v])]);
  const shown = [...(wider.size <= CLOSE_UP ? wider : concerned)].sort((a, b) => a - b), place = (v) => shown.indexOf(v);
  const links = touching.map(([u, v]) => [place(u), place(v)]).filter((ends) => !ends.includes(-1));
  const facts = edges
    .map(({ fact: [u, v, given, independent], ...rest }) => ({ fact: [place(u), place(v), given.map(place), independent], ...rest }))
    .filter(({ fact }) => !fact.slice(0, 3).flat().includes(-1));
  byId("whole-choice").lastChild.textContent = ` all variables (${names.length - shown.length} are not shown)`;
  drawGraph(byId("graph"), shown.map((v) => names[v]), shown.map((v) => roles[v]), links, facts);
}

function showGraph(step) {
  const [x, y] = step.fact, marginal = isFirstRound(step);
  const past = steps.slice(0, position).reverse().filter((each) => isPC || isFirstRound(each) === marginal);
  // Only a test leaves a p-value, and recalling the test keeps it.
  const tested = new Set(past.filter((each) => each.logP !== null).map((each) => factKey(each.fact)));
  const edges = new Map();
  const add = (fact, role, inferred) => edges.has(factKey(fact)) || edges.set(factKey(fact), { fact, role, inferred });
  add(step.fact, "current", step.logP === null);
  for (const fact of step.premises ?? []) add(fact, "premise", !tested.has(factKey(fact)));
  for (const { fact, phase } of past) {
    const isRecent = fact[0] === x && (!isPC || (fact[1] === y && phase === step.phase && edges.size < 3));
    if (isRecent) add(fact, "recent", !tested.has(factKey(fact)));
    else if (byId("history").checked) add(fact, "earlier", false);
  }

  const finished = position === steps.length - 1;
  const done = (variable) => !isPC && !marginal && (finished || (variable !== x && !step.examinationOrder.includes(variable)));
  const learned = isPC ? stillJoined(finished) : run.blankets.flatMap((blanket, u) => (done(u) ? blanket.map((v) => [u, v]) : []));
  const roles = names.map((_, variable) => {
    if (variable === x) return "examined";
    return step.blanket?.includes(variable) ? "member" : done(variable) ? "done" : "";
  });
  // The solid edges are one graph that fits, and the query's own line makes the other.
  byId("witness-choice").style.display = step.witness ? "" : "none";
  const asWitness = step.witness && byId("witness").checked;
  if (!isPC) byId("learned-key").lastChild.textContent = asWitness ? "in both graphs; the query's edge is in one" : "learned edge";
  const isLarge = isPC && names.length > CLOSE_UP && !finished;
  byId("whole-choice").style.display = isLarge ? "" : "none";
  byId("whole-choice").lastChild.textContent = " all variables";
  if (isLarge && !byId("whole").checked) return showCloseUp(step, roles, learned, [...edges.values()]);
  drawGraph(byId("graph"), names, roles, asWitness ? step.witness : learned, asWitness ? [...edges.values()].slice(0, 1) : edges.values());
}

function show(index) {
  position = Math.max(0, Math.min(steps.length - 1, index));
  const step = steps[position], link = `#step=${position + 1}`;
  showQuery(step);
  showState(step);
  showGraph(step);
  byId("slider").value = position + 1;
  Object.assign(byId("link"), { href: link, textContent: `${position + 1} / ${steps.length}` });
  byId("back").disabled = position === 0;
  byId("forward").disabled = position === steps.length - 1;
  try {
    history.replaceState(null, "", link);
  } catch {
    // A notebook's frame has no address to change, and browsers limit how often it may change.
  }
}

// Goes round to the first one after the last.
function jump(kind, direction = 1) {
  const found = steps.flatMap((step, index) => (LANDMARKS[kind](step, index) ? [index] : []));
  if (direction < 0) found.reverse();
  if (found.length) show(found.find((index) => direction * (index - position) > 0) ?? found[0]);
}

function followLink() {
  const linked = /step=(\d+)/.exec(location.hash);
  show(linked ? Number(linked[1]) - 1 : isAudit ? 0 : Math.max(0, steps.findIndex(LANDMARKS.variable)));
}

function switchTheme() {
  const { dataset } = document.documentElement;
  dataset.theme = dataset.theme === "dark" ? "light" : "dark";
}

document.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const direction = event.shiftKey ? -1 : 1;
  const action = {
    arrowright: () => show(position + 1),
    arrowleft: () => show(position - 1),
    pagedown: () => show(position + 1), // what a presenter's clicker sends
    pageup: () => show(position - 1),
    home: () => show(0),
    end: () => show(steps.length - 1),
    v: () => jump("variable", direction),
    i: () => jump("inference", direction),
    m: () => jump("missed", direction),
    t: switchTheme,
  }[event.key.toLowerCase()];
  if (action) {
    event.preventDefault();
    action();
  }
});
for (const [kind, isLandmark] of Object.entries(LANDMARKS)) {
  byId(`next-${kind}`).onclick = () => jump(kind);
  byId(`next-${kind}`).disabled = !steps.some(isLandmark);
}
byId("back").onclick = () => show(position - 1);
byId("forward").onclick = () => show(position + 1);
byId("slider").oninput = (event) => show(event.target.valueAsNumber - 1);
byId("history").onchange = byId("whole").onchange = byId("witness").onchange = () => show(position);
byId("theme").onclick = switchTheme;
addEventListener("hashchange", followLink);
new ResizeObserver(() => showGraph(steps[position])).observe(byId("graph"));

document.documentElement.dataset.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
byId("title").textContent = `${TITLES[run.algorithm] ?? run.algorithm} on ${names.length} variables`;
byId("missed-count").textContent = `(${steps.filter(LANDMARKS.missed).length})`;
if (isPC) {
  byId("blanket").previousElementSibling.textContent = "Neighbours";
  byId("learned-key").lastChild.textContent = "not separated; arrows come last";
  byId("history").parentElement.style.display = "none";
  byId("next-missed").title = "The next test that PC-plus runs although it follows: M, or Shift+M to go back";
}
if (isAudit) {
  byId("learned-key").lastChild.textContent = "tested, and not yet separated";
  byId("next-missed").title = "The next test that follows from earlier ones: M, or Shift+M to go back";
}
byId("slider").max = steps.length;
followLink();
