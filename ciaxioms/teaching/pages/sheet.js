// The page: a section for each problem, work that survives a reload, and the file to hand in.

const byId = (id) => document.getElementById(id);
const STORE = `ciaxioms sheet ${sheet.code} ${sheet.student}`;
const KINDS = { prove: [markProof, proofBuilder], counterexample: [markModel, counterexampleEditor] };
const kindOf = (problem) => KINDS[problem.kind] ?? [markReadings, readingEditor];
const rounded = (mark) => Math.round(1000 * mark) / 1000;
const problems = sheet.problems.map((posed) => ({
  ...posed,
  facts: posed.facts.map((text) => parseStatement(text)),
  queries: posed.queries.map((text) => parseStatement(text)),
  graph: posed.graph && Graph.from(posed.graph),
}));

function markAnswer(problem, text) {
  const lines = text.trimEnd().split("\n"), { limits } = sheet;
  if (!text.trim()) return { earned: 0, feedback: "There is no answer yet." };
  if (lines.length >= limits.lines || lines.some((line) => line.length > limits.characters)) {
    return { earned: 0, feedback: `An answer may have ${limits.lines} lines of ${limits.characters} characters.` };
  }
  if (lines.some((line) => whole("HEADING", line))) return { earned: 0, feedback: "Leave out the heading of the problem. The saved file has it." };
  try {
    return kindOf(problem)[0](problem, text);
  } catch (error) {
    if (error instanceof Unreadable) return { earned: 0, feedback: `This cannot be read: ${error.message}.` };
    throw error;
  }
}

function sentence(parent, tag, pieces) {
  const element = shape(parent, tag, {});
  for (const [text, isCode] of pieces) isCode ? shape(element, "code", {}, text) : element.append(text);
}

function folded(parent, summary, tag, text) {
  const details = shape(parent, "details", {});
  shape(details, "summary", {}, summary);
  shape(details, tag, {}, text);
}

function section(problem, index) {
  const part = shape(byId("problems"), "section", { id: `problem-${index + 1}` });
  shape(part, "h2", {}, `Problem ${index + 1}`);
  if (problem.text) shape(part, "p", {}, problem.text);
  sentence(part, "p", problem.task);
  const tools = shape(part, "div", { class: "tools" }), typed = labelled(part, `Your answer to problem ${index + 1}`, "textarea", VERBATIM);
  const status = shape(part, "p", { role: "status" });
  if (problem.hint) folded(part, "A hint", "p", problem.hint);
  if (problem.solution) folded(part, "A solution", "pre", problem.solution);
  const answer = {
    get: () => typed.value,
    set(text) {
      if (typed.value !== text) typed.value = text;
      const mark = markAnswer(problem, text);
      answer.earned = rounded(mark.earned);
      typed.rows = Math.min(text.split("\n").length + 1, 20);
      status.className = mark.earned === 1 ? "right" : text.trim() ? "wrong" : "";
      status.textContent = `${answer.earned} of 1. ${mark.feedback}`;
      show(mark);
      if (isReady) remember();
    },
  };
  const show = kindOf(problem)[1](tools, problem, answer);
  typed.addEventListener("input", () => answer.set(typed.value));
  return answer;
}

function answerFile() {
  const name = byId("name").value.trim();
  const parts = answers.map((answer, k) => `\nProblem ${k + 1}\n${answer.get().trimEnd()}\n`);
  return `${name && `Name: ${name}\n`}Sheet: ${sheet.code}\n${parts.join("")}`;
}

function remember() {
  byId("total").textContent = `${rounded(answers.reduce((sum, answer) => sum + answer.earned, 0))} of ${answers.length}`;
  try {
    localStorage.setItem(STORE, JSON.stringify({ name: byId("name").value, answers: answers.map((answer) => answer.get()) }));
  } catch {
    byId("notice").textContent = "This browser will not keep your work. Save your answers before you leave.";
  }
}

function restore({ name = "", answers: texts = [] }) {
  byId("name").value = sheet.student || name;
  answers.forEach((answer, k) => answer.set(texts[k] ?? ""));
}

function recalled() {
  try {
    return JSON.parse(localStorage.getItem(STORE)) ?? {};
  } catch {
    return {};
  }
}

function save() {
  const name = byId("name").value.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
  byId("notice").textContent = name ? "" : "Write your name first.";
  if (!name) return byId("name").focus();
  const href = URL.createObjectURL(new Blob([answerFile()], { type: "text/plain" }));
  return Object.assign(document.createElement("a"), { href, download: `${name}.txt` }).click();
}

async function open(file) {
  const texts = [], head = [];
  let lines = head;
  for (const line of (await file.text()).split(/\r\n?|\n/)) {
    const heading = whole("HEADING", line);
    if (heading) lines = texts[heading[1] - 1] = heading[2] ? [heading[2]] : [];
    else lines.push(line);
  }
  const field = (key) => head.join("\n").match(new RegExp(`^${key}: *(.*?) *$`, "im"))?.[1];
  const fits = texts.length && texts.length <= answers.length && (field("sheet") ?? sheet.code) === sheet.code;
  byId("notice").textContent = fits ? "" : "That file does not answer this sheet, so nothing was changed.";
  if (fits && (answers.every((answer) => !answer.get().trim()) || confirm("Replace the answers on this page?"))) {
    restore({ name: field("name"), answers: texts.map((each) => each.join("\n").trimEnd()) });
  }
}

let isReady = false;
document.documentElement.dataset.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
document.title = byId("title").textContent = sheet.title;
byId("axioms").hidden = !(byId("allowed").textContent = sheet.axiomsAllowed);
for (const pieces of sheet.axioms) sentence(byId("axiom-list"), "li", pieces);
for (const pieces of sheet.howTo) sentence(byId("how-to"), "li", pieces);
const answers = problems.map(section);
restore(recalled());
isReady = true;
remember();
byId("name").readOnly = Boolean(sheet.student);
byId("name").addEventListener("input", remember);
byId("save").addEventListener("click", save);
byId("open").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", ({ target }) => target.files[0] && open(target.files[0]).then(() => (target.value = "")));
// Another tab with the same sheet would otherwise overwrite this one's work.
addEventListener("storage", ({ key }) => key === STORE && ((isReady = false), restore(recalled()), (isReady = true), remember()));
