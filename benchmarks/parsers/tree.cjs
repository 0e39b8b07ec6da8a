// A digest of each file's tree, by the TypeScript compiler's own parser.
const crypto = require("crypto");
const fs = require("fs");
const ts = require("typescript");

// JSX drops the white space around line breaks.
const shown = (text) => text.split(/[ \t]*\n\s*/).filter(Boolean).join(" ");

function dump(node) {
  if (ts.isParenthesizedExpression(node)) return dump(node.expression);
  if (ts.isParenthesizedTypeNode(node)) return dump(node.type);
  if (ts.isEmptyStatement(node) || ts.isSemicolonClassElement(node)) return "";
  if (ts.isJsxText(node)) return shown(node.text);
  if (node.parent?.name === node && node.text !== undefined) return JSON.stringify(node.text);
  const flags = node.flags & (ts.NodeFlags.OptionalChain | ts.NodeFlags.BlockScoped);
  const facts = [node.kind, flags, node.operator, node.token, node.isTypeOnly];
  if (!ts.isSourceFile(node)) facts.push(node.text);
  let children = "";
  ts.forEachChild(node, (child) => void (children += dump(child)));
  return `(${JSON.stringify(facts)}${children})`;
}

for (const path of fs.readFileSync(0, "utf8").split("\n").filter(Boolean)) {
  const file = ts.createSourceFile(path, fs.readFileSync(path, "utf8"), ts.ScriptTarget.Latest, true);
  const digest = crypto.createHash("sha256").update(dump(file)).digest("hex");
  console.log(file.parseDiagnostics.length ? "!" : digest);
}
