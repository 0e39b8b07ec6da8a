
// Rows are drawn a page at a time, and source only when it is opened, so size costs little.
const PAGE_ROWS = 300;
// Of a long section on the API, so many rows come first, and leave the next one in sight.
const FIRST_API_ROWS = 12;
const MAX_FOLDERS = 15;
const MAX_UNREAD = 5;
const FAMILIES = { file: "Files", chunk: "Symbols" };
const VERBS = ["added", "modified", "renamed", "moved", "removed"];

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const number = (value) => value.toLocaleString("en");
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

// The filters live in the address, so a filtered view can be linked to.
const state = new URLSearchParams(location.hash.slice(1));
const hiddenKinds = () => (state.get("hide") ?? "").split(",").filter(Boolean);
const isOn = (key) => state.get(key) === "true";

function set(key, value) {
  state.set(key, value);
  history.replaceState(null, "", `#${state}`);
  draw();
}

function* symbolsOf(rows) {
  for (const row of rows) {
    if (row.verb) yield row;
    yield* symbolsOf(row.folded ?? []);
  }
}

// Each file and each symbol, with its kind of event.
function* changesOf(sections) {
  for (const { rows, files } of sections) {
    for (const { path, verb, isHidden } of files) if (verb && !isHidden) yield { path, verb, kind: `file.${verb}` };
    for (const { path, verb } of symbolsOf([...rows, ...files.flatMap((file) => file.rows)])) {
      yield { path, verb, kind: `chunk.${verb}` };
    }
  }
}

function filtered(hidden) {
  const wanted = (state.get("path") ?? "").toLowerCase();
  const inView = ({ path }) => path.startsWith(state.get("folder") ?? "") && path.toLowerCase().includes(wanted);
  const keep = (rows) =>
    rows
      .map((row) => (row.folded ? { ...row, folded: keep(row.folded) } : row))
      .filter((row) => (row.verb ? !hidden.includes(`chunk.${row.verb}`) : row.findings || row.folded.length));
  return data.sections
    .filter(({ key }) => !(key === "test" && isOn("tests")))
    .map((section) => ({
      ...section,
      rows: keep(section.rows.filter(inView)),
      files: section.files
        .filter(inView)
        .map((file) => ({ ...file, rows: keep(file.rows), isHidden: hidden.includes(`file.${file.verb}`) }))
        .filter((file) => file.rows.length || !file.isHidden),
    }))
    .filter(({ rows, files }) => rows.length || files.length);
}

function tally(changes) {
  const counts = {};
  for (const { kind } of changes) counts[kind] = (counts[kind] ?? 0) + 1;
  return counts;
}

function makeTotals() {
  const present = tally(changesOf(data.sections));
  for (const [family, title] of Object.entries(FAMILIES)) {
    const boxes = VERBS.filter((verb) => present[`${family}.${verb}`]).map((verb) => {
      const box = element("input");
      const kind = `${family}.${verb}`;
      Object.assign(box, { type: "checkbox", value: kind, checked: !hiddenKinds().includes(kind) });
      box.onchange = () => set("hide", box.checked ? hiddenKinds().filter((each) => each !== kind) : [...hiddenKinds(), kind]);
      return element("label", verb, box, element("b"), verb);
    });
    if (boxes.length) byId("totals").append(element("fieldset", "", element("legend", "", title), ...boxes));
  }
}

function drawTotals() {
  const counts = tally(changesOf(filtered([])));
  for (const box of byId("totals").querySelectorAll("input")) box.nextSibling.textContent = number(counts[box.value] ?? 0);
}

function button(className, action, ...children) {
  return Object.assign(element("button", className, ...children), { onclick: action });
}

function sharedFolder(changes) {
  let shared = changes.length ? changes[0].path.replace(/[^/]*$/, "") : "";
  for (const { path } of changes) {
    while (!path.startsWith(shared)) shared = shared.replace(/[^/]*\/$/, "");
  }
  return shared;
}

function drawFolders(changes) {
  const toFolder = (path, className, ...children) =>
    Object.assign(button(className, () => set("folder", path), ...children), { title: path });
  const top = sharedFolder(changes);
  const steps = top.match(/[^/]*\//g) ?? [];
  const trail = steps.map((step, at) => toFolder(steps.slice(0, at + 1).join(""), "", step));
  byId("trail").replaceChildren(toFolder("", "", "all folders"), " ", ...trail);

  const groups = new Map();
  for (const { path, verb } of changes) {
    const name = path.slice(top.length).match(/^[^/]*\/?/)[0];
    if (!groups.has(name)) groups.set(name, { name, total: 0, verbs: {} });
    const group = groups.get(name);
    group.total += 1;
    group.verbs[verb] = (group.verbs[verb] ?? 0) + 1;
  }
  const sorted = [...groups.values()].sort((one, other) => other.total - one.total);
  const bars = sorted.slice(0, MAX_FOLDERS).map(({ name, total, verbs }) => {
    const segments = VERBS.filter((verb) => verbs[verb]).map((verb) => {
      const segment = element("span", verb);
      segment.style.width = `${(100 * verbs[verb]) / sorted[0].total}%`;
      segment.title = `${number(verbs[verb])} ${verb}`;
      return segment;
    });
    const cells = [element("span", "", name), element("span", "bar", ...segments)];
    return toFolder(top + name, "folder", ...cells, element("span", "note", number(total)));
  });
  const rest = sorted.length - bars.length;
  byId("folders").replaceChildren(...bars, rest ? element("p", "note", `and ${number(rest)} more`) : "");
}

// Every second piece of a finding is code that it quotes.
const quoted = (pieces) => pieces.map((part, at) => (at % 2 ? element("code", "", part) : part));

function drawRow(row, withPath) {
  const place = withPath ? ` ${row.path}${row.line ? `:${row.line}` : ""}` : row.line ? `:${row.line}` : "";
  const opens = row.patch || row.folded;
  const line = element(
    opens ? "summary" : "div",
    "row",
    element("span", `verb ${row.verb ?? ""}`, row.verb ?? (row.folded ? "folded" : "")),
    element("span", "name", row.name),
    element("span", "note", withPath ? ` ${row.note ?? ""}` : `${place} ${row.note ?? ""}`),
    withPath ? element("span", "note place", place) : "",
    ...(row.findings ?? []).map((pieces) => element("p", "finding", ...quoted(pieces))),
    ...(row.more ?? []).map((text) => element("p", "note", text)),
  );
  if (!opens) return line;
  const details = element("details", "", line);
  const fill = () => {
    if (details.children.length > 1) return;
    if (row.patch) details.append(drawPatch(row.patch, data.comments[row.path]));
    if (row.folded) details.append(paged(rowSteps(row.folded), PAGE_ROWS, "inner"));
  };
  details.ontoggle = fill;
  details.open = isOn("source") && Boolean(row.patch);
  if (details.open) fill();
  return details;
}

function* rowSteps(rows, withPath = false) {
  for (const row of rows) yield (into) => into.append(drawRow(row, withPath));
}

function* fileSteps(files) {
  for (const { path, verb, note, more, rows } of files) {
    const title = element("h3", "", element("span", `verb ${verb ?? ""}`, verb ?? ""), path, element("span", "note", ` ${note ?? ""}`));
    const article = element("article", "", title, ...(more ?? []).map((text) => element("p", "note edges", text)));
    yield (into) => into.append(article);
    for (const step of rowSteps(rows)) yield () => step(article);
  }
}

// Takes the first steps now, and a page of the others whenever more is asked for.
function paged(steps, first, className) {
  const body = element("div", className);
  let next = steps.next();
  const take = (count) => {
    for (let taken = 0; taken < count && !next.done; taken++, next = steps.next()) next.value(body);
    more.hidden = next.done;
  };
  const more = button("action more", () => take(PAGE_ROWS), "Show more");
  take(first);
  return element("div", "", body, more);
}

function drawSection({ key, title, rows, files }) {
  const size = files.length ? counted(files.length, "file") : number(rows.length);
  const body = files.length ? paged(fileSteps(files), PAGE_ROWS) : paged(rowSteps(rows, true), FIRST_API_ROWS, "api");
  const section = element("section", key, element("h2", "", title, " ", element("span", "note", size)), body);
  const entry = button(`entry ${key}`, () => section.scrollIntoView(), element("span", "", title), element("span", "note", size));
  byId("contents").append(entry);
  return section;
}

function draw() {
  const sections = filtered(hiddenKinds());
  const changes = [...changesOf(sections)];
  const symbols = changes.filter(({ kind }) => kind.startsWith("chunk")).length;
  const files = sections.reduce((sum, section) => sum + section.files.length, 0);
  const none = data.sections.length ? "Nothing matches the filters." : "No changes.";
  byId("status").textContent = sections.length ? `${counted(symbols, "symbol")} in ${counted(files, "file")}` : none;
  drawTotals();
  drawFolders(changes);
  byId("contents").replaceChildren();
  byId("sections").replaceChildren(...sections.map(drawSection));
}

function drawCaveats() {
  byId("caveats").append(...data.caveats.map((text) => element("p", "", text)));
  if (!data.unread.length) return;
  const list = element("ul", "", ...data.unread.map((text) => element("li", "", text)));
  const details = element("details", "", element("summary", "", `Not fully compared: ${counted(data.unread.length, "file")}`), list);
  details.open = data.unread.length <= MAX_UNREAD;
  byId("caveats").append(details);
}

// The text is shown as well, since a browser may deny the clipboard to a local file.
byId("copy").onclick = () => {
  Object.assign(byId("markdown"), { value: data.markdown, hidden: false }).select();
  navigator.clipboard?.writeText(data.markdown).catch(() => {});
};
document.title = byId("title").textContent = data.title;
byId("id").textContent = data.id;
Object.assign(byId("verdict"), { textContent: data.verdict, hidden: !data.verdict, className: data.sections[0]?.key ?? "" });
byId("path").value = state.get("path") ?? "";
byId("path").oninput = () => set("path", byId("path").value);
for (const key of ["tests", "source"]) {
  byId(key).checked = isOn(key);
  byId(key).onchange = () => set(key, byId(key).checked);
}
byId("tests").parentElement.hidden = !data.sections.some(({ key }) => key === "test");
byId("source").parentElement.hidden = !data.hasSource;
drawCaveats();
makeTotals();
draw();
