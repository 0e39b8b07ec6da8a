"use strict";

// Rows are drawn a page at a time, and source only when it is opened, so size costs little.
const PAGE_ROWS = 300;
const MAX_FOLDERS = 25;
const FAMILIES = { file: "Files", chunk: "Symbols", relation: "Edges", limits: "Not compared" };
const VERBS = ["added", "modified", "renamed", "moved", "removed", "chunkDiffSkipped"];
const PATCH_TONES = { "+": "added", "-": "removed", "@": "note" };

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const verbOf = (kind) => kind.split(".")[1];
const label = (kind) => (kind.startsWith("limits") ? "skipped" : verbOf(kind));
const number = (value) => value.toLocaleString("en");

// Text only ever enters the page as text nodes.
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

// The filters live in the address, so a filtered view can be linked to.
const state = new URLSearchParams(location.hash.slice(1));
const folder = () => state.get("folder") ?? "";
const hiddenKinds = () => (state.get("hide") ?? "relation.added,relation.removed").split(",");

function set(key, value) {
  state.set(key, value);
  history.replaceState(null, "", `#${state}`);
  draw();
}

function matchingFiles() {
  const hidden = new Set(hiddenKinds());
  const wanted = (state.get("path") ?? "").toLowerCase();
  return data.files
    .filter(({ path }) => path.startsWith(folder()) && path.toLowerCase().includes(wanted))
    .map(({ path, rows }) => ({ path, rows: rows.filter((row) => !hidden.has(row.kind)) }))
    .filter(({ rows }) => rows.length);
}

function drawTotals() {
  for (const [family, title] of Object.entries(FAMILIES)) {
    const kinds = VERBS.map((verb) => `${family}.${verb}`).filter((kind) => data.totals[kind]);
    const boxes = kinds.map((kind) => {
      const box = element("input");
      Object.assign(box, { type: "checkbox", value: kind, checked: !hiddenKinds().includes(kind) });
      box.onchange = () => {
        const others = hiddenKinds().filter((each) => each && each !== kind);
        set("hide", box.checked ? others : [...others, kind]);
      };
      return element("label", verbOf(kind), box, element("b", "", number(data.totals[kind])), label(kind));
    });
    if (boxes.length) byId("totals").append(element("fieldset", "", element("legend", "", title), ...boxes));
  }
}

function folderButton(path, className, ...children) {
  const button = element("button", className, ...children);
  button.title = path;
  button.onclick = () => set("folder", path);
  return button;
}

function sharedFolder(files) {
  let shared = files.length ? files[0].path.replace(/[^/]*$/, "") : "";
  for (const { path } of files) {
    while (!path.startsWith(shared)) shared = shared.replace(/[^/]*\/$/, "");
  }
  return shared;
}

function drawFolders(files) {
  const top = sharedFolder(files);
  const steps = top.match(/[^/]*\//g) ?? [];
  const trail = steps.map((step, at) => folderButton(steps.slice(0, at + 1).join(""), "", step));
  byId("trail").replaceChildren(folderButton("", "", "all"), " ", ...trail);

  const groups = new Map();
  for (const { path, rows } of files) {
    const name = path.slice(top.length).match(/^[^/]*\/?/)[0];
    if (!groups.has(name)) groups.set(name, { name, total: 0, verbs: {} });
    const group = groups.get(name);
    group.total += rows.length;
    for (const { kind } of rows) group.verbs[verbOf(kind)] = (group.verbs[verbOf(kind)] ?? 0) + 1;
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
    return folderButton(top + name, "folder", ...cells, element("span", "note", number(total)));
  });
  const rest = sorted.length - bars.length;
  byId("folders").replaceChildren(...bars, rest ? element("p", "note", `and ${number(rest)} more`) : "");
}

function drawRow(row) {
  const line = element(
    row.patch ? "summary" : "div",
    "row",
    element("span", `verb ${verbOf(row.kind)}`, label(row.kind)),
    element("span", "name", row.name),
    element("span", "note", `${row.line ? `:${row.line}` : ""} ${row.note ?? ""}`),
    ...(row.more ?? []).map((text) => element("p", "note", text)),
  );
  if (!row.patch) return line;
  const details = element("details", "", line);
  const fill = () => {
    if (details.children.length > 1) return;
    details.append(element("pre", "", ...row.patch.map((text) => element("span", PATCH_TONES[text[0]], text))));
  };
  details.ontoggle = fill;
  details.open = byId("open").checked;
  if (details.open) fill();
  return details;
}

function* drawFiles(files) {
  for (const { path, rows } of files) {
    const own = rows.find((row) => row.kind.startsWith("file"));
    const verb = own ? element("span", `verb ${verbOf(own.kind)}`, label(own.kind)) : "";
    const article = element("article", "", element("h3", "", verb, path, element("span", "note", ` ${own?.note ?? ""}`)));
    yield () => byId("files").append(article);
    const inOrder = rows.filter((row) => row !== own).sort((a, b) => (a.line ?? 1e9) - (b.line ?? 1e9));
    for (const row of inOrder) yield () => article.append(drawRow(row));
  }
}

function draw() {
  const files = matchingFiles();
  const count = files.reduce((sum, { rows }) => sum + rows.length, 0);
  const none = data.files.length ? "Nothing matches the filters." : "No changes.";
  byId("status").textContent = count ? `${number(count)} events in ${number(files.length)} files` : none;
  drawFolders(files);
  byId("files").replaceChildren();
  const steps = drawFiles(files);
  let next = steps.next();
  byId("more").onclick = () => {
    for (let drawn = 0; drawn < PAGE_ROWS && !next.done; drawn++, next = steps.next()) next.value();
    byId("more").hidden = next.done;
  };
  byId("more").onclick();
}

document.title = byId("title").textContent = data.title;
byId("id").textContent = data.id;
byId("caveats").append(...data.caveats.map((text) => element("p", "", text)));
byId("path").value = state.get("path") ?? "";
byId("path").oninput = () => set("path", byId("path").value);
byId("open").checked = state.get("source") === "true";
byId("open").onchange = () => set("source", byId("open").checked);
byId("open").parentElement.hidden = !data.files.some(({ rows }) => rows.some((row) => row.patch));
drawTotals();
draw();
