"use strict";

// Text only ever enters the page as text nodes.
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

// One small lexer colours every language. A hunk may start anywhere, so it reads line by line.
const KEYWORDS = new Set(
  `abstract and as assert async await break case catch class const continue def default defer del do elif else end
  enum except export extends false False final finally fn for from fun func function go guard if impl implements
  import in instanceof interface internal is lambda let match mod module mut namespace new nil None not null of or
  override package pass private protected pub public raise readonly return self static struct super switch this
  throw throws trait true True try type typeof undefined unless use using val var void when where while with yield`.split(/\s+/),
);
const STRING = /"(?:[^"\\]|\\.)*"|(?<![\w&<])'(?:[^'\\]|\\.)*'|\b[bfru]{1,2}'(?:[^'\\]|\\.)*'|`[^`]*`/.source;
const PATCH_TONES = { "+": "added", "-": "removed", "@": "note" };

function lexer(comment) {
  const blocks = comment === "//" ? /|\/\*.*?(?:\*\/|$)|(?<=^.\s*)\*(?:[ /].*|$)/.source : "";
  const parts = [`(?<comment>${comment}.*${blocks})`, `(?<string>${STRING})`, "(?<number>\\b\\d[\\w.]*)", "[\\w$]+"];
  return new RegExp(parts.join("|"), "g");
}

// The kind of token that each character belongs to.
function tokenKinds(text, pattern) {
  const kinds = new Array(text.length).fill("");
  for (const match of pattern ? text.matchAll(pattern) : []) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name]);
    const isKeyword = KEYWORDS.has(match[0]) && text[match.index - 1] !== ".";
    kinds.fill(kind ?? (isKeyword ? "keyword" : ""), Math.max(match.index, 1), match.index + match[0].length);
  }
  return kinds;
}

function coloured(text, kinds) {
  const nodes = [];
  for (let start = 0, end = 1; end <= text.length; end++) {
    if (end < text.length && kinds[end] === kinds[start]) continue;
    nodes.push(kinds[start] ? element("i", kinds[start], text.slice(start, end)) : text.slice(start, end));
    start = end;
  }
  return nodes;
}

// A line with changed words comes in pieces, of which every second one changed.
function drawPatch(lines, comment) {
  const pattern = comment ? lexer(comment) : null;
  let inText = false;
  const drawn = lines.map((line) => {
    const pieces = [line].flat();
    const text = pieces.join("");
    const kinds = tokenKinds(text, text[0] === "@" ? null : pattern);
    const quotes = pattern && text[0] !== "-" ? text.split('"""').length - 1 : 0;
    if (text[0] === "@") inText = false;
    else if (inText || quotes) kinds.fill("string", inText ? 1 : text.indexOf('"""'));
    // Quotes alone on a line may as well end a text that began before the hunk.
    if (quotes % 2) inText = !inText && /"""./.test(text);
    let at = 0;
    const nodes = pieces.flatMap((piece, index) => {
      const inner = coloured(piece, kinds.slice(at, (at += piece.length)));
      return index % 2 ? element("mark", "", ...inner) : inner;
    });
    return element("span", PATCH_TONES[text[0]], ...nodes);
  });
  return element("pre", "", ...drawn);
}
