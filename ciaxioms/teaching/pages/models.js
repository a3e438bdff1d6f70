// Read and mark a counterexample, as teaching/answers/written_models.py does. Numbers are exact.

const cellsOf = (line) => (line.match(new RegExp(String.raw`${QUOTED}|[Pp]\([^)]*\)|[^\s,;|&]+`, "g")) ?? []).map(unquoted);
const gcd = (a, b) => (b ? gcd(b, a % b) : a);

// Whole numbers in the same proportions as the cells.
function scaled(cells) {
  const fractions = cells.map((written) => {
    const cell = written.replace("−", "-");
    if (!whole("NUMBER", cell)) throw new Unreadable(`expected a number such as 2, 0.25 or 1/3, not ${cell}`);
    const [top, bottom = "1"] = cell.split("/"), [before, after = ""] = top.split(".");
    return [BigInt(before + after), BigInt(bottom) * 10n ** BigInt(after.length)];
  });
  const scale = fractions.reduce((common, [, bottom]) => (common * bottom) / gcd(common, bottom), 1n);
  return fractions.map(([top, bottom]) => (top * scale) / bottom);
}

function requireNames(written, variables) {
  for (const name of written.filter((each) => !variables.includes(each))) {
    const meant = variables.find((each) => each.toLowerCase() === name.toLowerCase());
    if (meant) throw new Unreadable(`write ${meant}, not ${name}`);
  }
  const all = unique([...variables, ...written]);
  if (all.length > sheet.limits.variables) throw new Unreadable(`a counterexample has at most ${sheet.limits.variables} variables`);
  return all;
}

function readGraph(lines, variables, asked) {
  const links = [], names = [], symbols = { "→": "->", "←": "<-", "↔": "<->" };
  for (const chain of lines.flatMap((line) => line.replace(/\.$/, "").match(new RegExp(`(?:${QUOTED}|[^,;"])+`, "g")) ?? [])) {
    const pieces = chain.match(new RegExp(String.raw`${QUOTED}|<-+>|<-+|-+>|[→←↔]|[-–—]+|[\p{L}\p{N}_]+|\S`, "gu")) ?? [];
    const isLink = (piece) => /^(<?[-–—]+>?|[→←↔])$/.test(piece), isName = (piece) => /^["\p{L}\p{N}_]/u.test(piece);
    if (!pieces.length) continue;
    if (pieces.length === 1 && !variables.includes(unquoted(pieces[0]))) throw new Unreadable(`${pieces[0]} is no edge`);
    if (pieces.length % 2 === 0 || !pieces.every((piece, k) => (k % 2 ? isLink : isName)(piece)) || (pieces.length === 1 && links.length && lines.length === 1)) {
      throw new Unreadable(`write each edge in full, as in A -- B or A -> B, and not "${chain.trim()}"`);
    }
    names.push(...pieces.filter((_, k) => k % 2 === 0).map(unquoted));
    for (let k = 1; k < pieces.length; k += 2) {
      const [x, y] = [unquoted(pieces[k - 1]), unquoted(pieces[k + 1])], symbol = symbols[pieces[k]] ?? pieces[k].replace(/[-–—]+/, "-");
      if (x === y) throw new Unreadable("an edge joins two different variables");
      links.push(symbol === "<-" ? [y, "->", x] : [x, symbol === "-" ? "--" : symbol, y]);
    }
  }
  const graph = new Graph(requireNames(names, variables), links), has = (kind) => links.some(([, symbol]) => symbol === kind);
  if (has("--") && (has("->") || has("<->"))) throw new Unreadable("use only plain edges or only arrows");
  if (links.some(([x, symbol, y]) => symbol === "->" && graph.descendants(y).includes(x))) throw new Unreadable("the arrows make a cycle");
  const isPlain = has("--") || (!links.length && asked === "undirected");
  return Object.assign(graph, { form: isPlain ? "undirected" : has("<->") ? "hidden" : "directed" });
}

function readTable(columns, rows, variables) {
  requireNames(columns, variables);
  if (unique(columns).length < columns.length) throw new Unreadable("a variable has two columns");
  if (rows.some((row) => row.length !== columns.length + 1)) throw new Unreadable(`each row needs ${columns.length} values and then a weight`);
  const weights = scaled(rows.map((row) => row.at(-1)));
  if (weights.some((weight) => weight < 0n)) throw new Unreadable("a weight cannot be negative");
  if (!weights.some(Boolean)) throw new Unreadable("the table needs a row with a weight above 0");
  // For each row, the weight of all the rows that agree with it on these variables.
  function totals(names) {
    const keys = rows.map((row) => JSON.stringify(names.map((name) => row[columns.indexOf(name)]))), sums = new Map();
    keys.forEach((key, k) => sums.set(key, (sums.get(key) ?? 0n) + weights[k]));
    return keys.map((key) => sums.get(key));
  }
  function independent({ left, right, given, names }) {
    const [xyz, xz, yz, z] = [names, [...left, ...given], [...right, ...given], given].map(totals);
    return rows.every((_, k) => xyz[k] * z[k] === xz[k] * yz[k]);
  }
  return { form: "table", independent };
}

function determinant(matrix) {
  if (!matrix.length) return 1n;
  const minor = (column) => matrix.slice(1).map((row) => row.filter((_, k) => k !== column));
  return matrix[0].reduce((sum, entry, k) => sum + (entry && (k % 2 ? -entry : entry) * determinant(minor(k))), 0n);
}

function readMatrix(columns, written) {
  const size = columns.length, rows = written.map((row, k) => (row.length > size && row[0] === columns[k] ? row.slice(1) : row));
  if (rows.some((row) => row.length !== size)) throw new Unreadable(`each row needs ${size} numbers`);
  const entries = scaled(rows.flat()), entry = (x, y) => entries[size * columns.indexOf(x) + columns.indexOf(y)];
  const minor = (down, across) => determinant(down.map((x) => across.map((y) => entry(x, y))));
  if (!columns.every((x, k) => columns.every((y) => entry(x, y) === entry(y, x)) && minor(columns.slice(0, k + 1), columns.slice(0, k + 1)) > 0n)) {
    throw new Unreadable("a covariance matrix is symmetric and positive definite");
  }
  const independent = ({ left, right, given }) => left.every((x) => right.every((y) => !minor([x, ...given], [y, ...given])));
  return { form: "covariance", independent };
}

// A statement on sets stands for all its elementary parts.
function readList(lines, variables) {
  function* parts({ left, right, given }) {
    for (const [x, y] of product([left, right])) {
      const others = [...left, ...right].filter((name) => name !== x && name !== y);
      for (const more of product(others.map((name) => [[], [name]]))) yield new Statement([x], [y], [...given, ...more.flat()], true).key;
    }
  }
  const listed = lines.map((line) => parseStatement(line));
  if (!listed.every((each) => each.independent && each.names.every((name) => variables.includes(name)))) {
    throw new Unreadable("list only independences, about the variables of the problem");
  }
  const known = new Set(listed.flatMap((each) => [...parts(each)]));
  return { form: "list", independent: (statement) => [...parts(statement)].every((key) => known.has(key)) };
}

function modelLines(text) {
  const lines = [];
  for (const written of text.split("\n")) {
    let line = /^\s*(-\s*\d|\|\s*\d)/.test(written) ? written.trim() : withoutMarkdown(written);
    if (!lines.length) line = line.replace(pattern("OPENING"), "").trim();
    if (line && !line.startsWith("#")) lines.push(line);
  }
  return lines;
}

function readModel(text, { variables, forms: [asked] }) {
  const lines = modelLines(text), all = lines.join("\n");
  if (!lines.length) throw new Unreadable("there is no counterexample here");
  if (whole("EMPTY", all)) return asked === "list" ? readList([], variables) : readGraph([], variables, asked);
  if (/_\|\|?_|[⊥⟂⫫]/.test(all)) return readList(lines, variables);
  if (/--|->|<-|[→←↔—–]|\p{L} ?- ?\p{L}/u.test(all)) return readGraph(lines, variables, asked);
  const [header, ...rows] = lines.map(cellsOf), last = header.at(-1) ?? "";
  if (!variables.includes(last) && whole("WEIGHT_COLUMN", last)) return readTable(header.slice(0, -1), rows, variables);
  const isSquare = header.length === rows.length && [...header].sort().join() === [...variables].sort().join();
  if (asked === "covariance" && isSquare) return readMatrix(header, rows);
  throw new Unreadable("expected edges such as A -> B, or a heading that names each variable. A table's heading ends with weight");
}

const holdsIn = (model, statement) => model.independent(statement) === statement.independent;

function brokenAxiom(model, variables) {
  for (const { title, stated } of Object.values(sheet.rules)) {
    for (const shape of stated) {
      for (const roles of product(variables.map(() => shape.roles))) {
        const clause = allows(shape, roles) ? shape.signs.map((_, k) => statementIn(k, shape, variables, roles)) : [null];
        if (clause.every((each) => each && !holdsIn(model, each))) return `Your list breaks ${title}, by which one of these is true: ${clause.join("; ")}.`;
      }
    }
  }
  return null;
}

function markModel(problem, text) {
  const model = readModel(text, problem), [claim] = problem.queries, failing = problem.facts.find((fact) => !holdsIn(model, fact));
  const fault =
    (!problem.forms.includes(model.form) && `This is ${sheet.forms[model.form]}, but the problem asks for ${sheet.forms[problem.forms[0]]}.`) ||
    (model.form === "list" && brokenAxiom(model, problem.variables)) ||
    (failing && `Every fact must hold, but in your answer ${failing} is false.`) ||
    (holdsIn(model, claim) && `The facts hold, but so does ${claim}, which must be false.`);
  return { earned: fault ? 0 : 1, feedback: fault || `Right. The facts hold, and ${claim} is false.`, model };
}
