// Read and mark a typed proof, as proofs/written_proofs.py and written_checker.py do. No LaTeX.

const hasStatement = (text) => /_\/?\|\/?\|?\/?_|[⊥⟂⫫|]/.test(text);
const numbersIn = (text) => (text.match(/\d{1,9}/g) ?? []).map(Number);
const wordsOf = (text) =>
  text.toLowerCase().replace(/[^\p{L}]+/gu, " ").replace(pattern("FILLERS", "g"), " ").trim().replace(/ +/g, " ");
const titleOf = (rule) => sheet.rules[rule]?.title ?? { reductio: "contradiction", contradiction: "a statement and its denial" }[rule] ?? rule;
const SOURCES = ["suppose", "assumption", "fact"];

function spread(text) {
  return [...text.matchAll(/(\d{1,9})(?:\)? ?[-–]+ ?\(?(\d{1,9}))?/g)].flatMap(([, first, last = first]) =>
    last - first >= 0 && last - first <= 30 ? Array.from({ length: last - first + 1 }, (_, k) => +first + k) : [+first, +last],
  );
}

// Null unless every word of it is understood.
function readReason(written) {
  if (/_\|\|?_|[⊥⟂⫫]/.test(written)) return null;
  let text = written, rules = [];
  for (const rule of Object.keys(sheet.rules).filter((name) => sheet.rules[name].own).sort((a, b) => b.length - a.length)) {
    text = text.replace(new RegExp(`\\b${escaped(rule).replaceAll("-", "[-_ ]")}(?![\\w-])`, "gi"), () => (rules.push(rule), " "));
  }
  let facts = [...text.matchAll(pattern("FACT_NUMBERS", "gi"))].flatMap((found) => spread(found[1]));
  const phrases = Object.keys(sheet.phrases).sort((a, b) => b.length - a.length).join("|");
  const words = wordsOf(text.replace(/\b[fph](?=[_{]*\d)/gi, "fact ")).match(new RegExp(`(?:${phrases})(?= |$)|\\S+`, "g")) ?? [];
  if (!words.every((each) => Object.hasOwn(sheet.phrases, each))) return null;
  const named = words.map((each) => sheet.phrases[each]), source = SOURCES.find((each) => named.includes(each));
  rules.push(...named.filter((each) => !SOURCES.includes(each)));
  if (!rules.length || (rules.join() === "reductio" && ["suppose", "assumption"].includes(named[0]))) {
    return source ? { rule: rules.length ? "suppose" : source, cited: [], facts: [] } : null;
  }
  if (rules.length === 2 && rules[1] === "twice") rules[1] = rules[0];
  rules = rules.filter((each) => each !== "symmetry");
  const cited = rules.includes("reductio") || rules.includes("cases") ? numbersIn(text) : spread(text);
  if (!facts.length && source) facts = [0];
  if (rules.length < 2) return { rule: rules[0] ?? "symmetry", cited, facts };
  if (rules.length > 2 || !rules.every((each) => each in sheet.rules)) return null;
  return { rule: sheet.combined[rules.join(" ")] ?? "", pair: rules, cited, facts };
}

function readStep(written, variables, earlier) {
  const text = written.replace(/\s#(?!\d)[^"]*$/, "").replace(/^\s*(?:=+>|=?[⇒⟹∴])\s*/, "Hence ");
  const rest = text.replace(/^⊥(?=\s|$)/, "contradiction");
  if (!hasStatement(rest) && /contradict/i.test(rest)) {
    let reason = readReason(rest.replace(/^contradiction\b/i, ""));
    if (!reason || SOURCES.includes(reason.rule)) reason = readReason(rest);
    if (!reason) throw new Unreadable('expected "contradiction, from" and two steps');
    return { ...reason, statement: null, rule: ["reductio", "suppose"].includes(reason.rule) ? "contradiction" : reason.rule };
  }
  const isVariable = (word) => variables.includes(word) && !/^\d+$/.test(word);
  const leads = [...text.slice(0, 200).matchAll(/[\s:]+/g)].map((gap) => gap.index + gap[0].length).reverse();
  let unknown = null;
  for (const start of [0, ...leads]) {
    const [lead, body] = [text.slice(0, start), text.slice(start)];
    if (hasStatement(lead) || (lead.match(/[\p{L}\p{N}_]+/gu) ?? []).some(isVariable)) continue;
    const gaps = [...body.matchAll(/(?:(\s\s+|\t)|[\s;,&]+)(?=([^\s\d,;&]\w*))|(?<=\w)(?=[([])/g)].filter((gap) => gap[1] || !isVariable(gap[2]));
    for (const end of [...gaps.filter((gap) => gap[1]), ...gaps.filter((gap) => !gap[1]), { index: body.length }].map((gap) => gap.index)) {
      const statement = attempt(() => parseStatement(body.slice(0, end), variables)), why = `${lead} ${body.slice(end)}`;
      if (!statement) continue;
      const reason = readReason(why);
      if (reason) return { ...reason, statement };
      if (earlier.length && !wordsOf(why) && new RegExp(`\\b(${sheet.patterns.CONCLUDING})\\b`, "i").test(why)) {
        if (!earlier.at(-1).statement) return { statement, rule: "reductio", cited: numbersIn(why), facts: [] };
        const cited = earlier.filter((step) => step.statement?.key === statement.key).map((step) => step.number);
        if (cited.length) return { statement, rule: "symmetry", cited, facts: [] };
      }
      if (!hasStatement(why)) unknown = wordsOf(why);
    }
  }
  if (unknown === null) throw new Unreadable('expected a statement and then its reason, as in "3. A _||_ B by Decomposition from 2"');
  throw new Unreadable(unknown ? `no rule is called "${unknown}". A step names one rule or two` : "this step does not name its rule");
}

// The steps before the first line that is not understood.
function readProof(text, variables) {
  const steps = [], numbers = [];
  for (const [index, written] of text.split("\n").entries()) {
    const line = withoutMarkdown(written), numbered = whole("NUMBERED", line), goal = whole("GOAL", line);
    try {
      if (whole("TITLE", line) || (goal && parseStatement(goal[2], variables))) continue;
      if (/\\[a-z]/i.test(line.replace(new RegExp(QUOTED, "g"), ""))) throw new Unreadable("this page does not read LaTeX. Write _||_ and |");
      let number = (steps.at(-1)?.number ?? 0) + 1;
      if (numbered && !(numbers.push(+numbered[1]) > 1 && numbers.every((each) => each === 1))) number = +numbered[1];
      if (steps.some((step) => step.number === number)) throw new Unreadable("two steps have the same number");
      steps.push({ ...readStep(numbered ? numbered[2] : line.replace(/^[\s|│]+/, ""), variables, steps), number });
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      return { steps, fault: `Line ${index + 1}: ${error.message}.` };
    }
  }
  return { steps };
}

const statedShapes = (rule) => sheet.rules[rule]?.stated ?? [];
const denials = (steps) => steps.map((step) => step.statement.denial);
const restingOn = (steps) => unique(steps.flatMap((step) => step.restsOn));

class Checker {
  constructor(facts, steps) {
    this.facts = facts.map((statement, k) => ({ statement, rule: "fact", restsOn: [], fact: k + 1 }));
    [this.steps, this.done] = [steps, []];
  }
  isFact(statement) {
    return this.facts.some((fact) => fact.statement.key === statement?.key);
  }
  meant(step) {
    if (!["assumption", "suppose"].includes(step.rule)) return step;
    const isEnded = this.steps.some((end) => ["reductio", "cases"].includes(end.rule) && end.cited.includes(step.number));
    const isFact = this.isFact(step.statement)
      ? step.rule === "assumption" || !isEnded
      : step.rule === "assumption" && this.steps.every((each) => each.statement);
    return { ...step, rule: isFact ? "fact" : "suppose" };
  }
  cited(number, step) {
    const fact = this.facts[number - 1], restates = (each) => ["fact", "assumption"].includes(each.rule) && each.statement?.key === fact.statement.key;
    const isMeant = fact && (step.facts.includes(number) || !this.steps.some(restates));
    return [...this.done.filter((each) => each.number === number), ...(isMeant ? [fact] : [])];
  }
  pool(step) {
    const cited = step.cited.map((number) => this.cited(number, step)), pool = cited.flat();
    if (cited.some((some) => !some.length)) return null;
    const recent = this.done.slice(-sheet.limits.recent).reverse(), citesOne = cited.length === 1;
    if (!cited.length) pool.push(...recent);
    if (!cited.length || step.facts.includes(0)) pool.push(...this.facts);
    if (step.facts.includes(0) || (step.rule === "reductio" && citesOne)) pool.push(...recent.filter((each) => each.rule === "suppose"));
    if (["contradiction", "reductio"].includes(step.rule) && citesOne) pool.push(...recent.slice(0, 1));
    return unique(pool).sort((a, b) => a.restsOn.length - b.restsOn.length);
  }

  // The suppositions that the step rests on, or null if it does not follow.
  justify(step) {
    const pool = this.pool(step), { statement, rule } = step;
    if (rule === "fact") return this.isFact(statement) ? [] : null;
    if (rule === "suppose") return [step.number];
    if (!pool) return null;
    const said = pool.filter((each) => each.statement), ends = pool.filter((each) => !each.statement);
    const branches = said.filter((each) => each.rule === "suppose").flatMap((first) =>
      ends.map((end) => ({ statement: first.statement, restsOn: end.restsOn.filter((number) => number !== first.number) })),
    );
    if (rule === "reductio") return branches.find((each) => each.statement.denial.key === statement?.key)?.restsOn ?? null;
    if (rule === "contradiction" || rule === "cases") {
      const pair = [...choices(rule === "cases" ? branches : said, 2)].find(([a, b]) => a.statement.denial.key === b.statement.key);
      return pair && !statement ? restingOn(pair) : null;
    }
    if (!statement) return null;
    for (const shape of [...statedShapes(rule), ...(sheet.rules[rule]?.also ?? [])]) {
      for (const used of choices(said, shape.signs.length - 1)) if (fits(shape, [statement, ...denials(used)])) return restingOn(used);
    }
    return step.pair ? this.byTwoRules(step, said) : null;
  }
  byTwoRules({ statement, pair }, known) {
    const all = [statement, ...known.map((each) => each.statement)], alike = new Map();
    for (const name of unique(all.flatMap((each) => each.names)).sort()) {
      const places = all.map((each) => each.place(name)).join("");
      alike.set(places, [...(alike.get(places) ?? []), name]);
    }
    const groups = [...alike.values()];
    for (const [first, second] of groups.length > sheet.limits.groups ? [] : [pair, [...pair].reverse()]) {
      const between = new Map();
      for (const shape of statedShapes(first)) {
        for (const used of choices(known, shape.signs.length - 1)) {
          for (const result of completions(shape, denials(used), groups)) {
            if (!between.has(result.key)) between.set(result.key, { statement: result, restsOn: restingOn(used) });
          }
        }
      }
      const either = new Map([...between, ...[...known].reverse().map((each) => [each.statement.key, each])]);
      for (const shape of statedShapes(second)) {
        for (const others of choices([...either.values()], Math.max(shape.signs.length - 2, 0))) {
          for (const last of completions(shape, [statement, ...denials(others)], groups)) {
            const used = [...others, either.get(last.denial.key)];
            if (used.at(-1) && used.some((each) => between.has(each.statement.key))) return restingOn(used);
          }
        }
      }
    }
    return null;
  }
  fault(step) {
    const named = step.pair ?? [step.rule], lacking = named.find((rule) => rule in sheet.rules && !statedShapes(rule).length);
    const missing = step.cited.find((number) => !this.cited(number, step).length);
    if (lacking) return `${titleOf(lacking)} is not one of this sheet's axioms`;
    if (step.rule === "fact") return "it is not one of the facts";
    if (missing !== undefined) return `it cites step ${missing}, which does not come before it`;
    const better = Object.keys(sheet.rules).find((rule) => statedShapes(rule).length && this.justify({ ...step, rule, pair: null }));
    const cited = step.cited.length ? ` from ${step.cited.join(", ")}` : "";
    return `it does not follow by ${named.map(titleOf).join(" and ")}${cited}${better ? `; ${titleOf(better)} gives it` : ""}`;
  }
}

function markProof(problem, text) {
  const verdict = text.match(pattern("VERDICT")), [query] = problem.queries;
  const written = readProof(text.replace(pattern("VERDICT"), (line) => line.replace(/[^\n]/g, "")), problem.variables);
  const checker = new Checker(problem.facts, written.steps), { done } = checker;
  let { fault } = written;
  for (const step of written.steps.map((each) => checker.meant(each))) {
    const restsOn = checker.justify(step);
    if (!restsOn) {
      fault = `Step ${step.number} fails: ${checker.fault(step)}.`;
      break;
    }
    done.push({ ...step, restsOn });
  }
  const reached = done.find((step) => !step.restsOn.length && [query.key, query.denial.key].includes(step.statement?.key));
  if (!fault && reached && verdict && !verdict[1] === (reached.statement.key === query.key)) {
    fault = "Your first line gives the opposite verdict to your proof.";
  }
  const state = { checker, isBlocked: Boolean(fault) };
  if (!fault && reached) return { earned: 1, feedback: `Right. Every step follows, and you have shown ${reached.statement}.`, ...state };
  const derived = done.filter((step) => !sheet.uncounted.includes(step.rule) && !checker.isFact(step.statement));
  const share = Math.min(unique(derived.map((step) => step.statement?.key)).length / Math.max(problem.length, 1), 1);
  const feedback = fault ?? `No step is wrong, but none shows ${query} or its denial from the facts alone.`;
  return { earned: sheet.parts.proof * share, feedback, ...state };
}
