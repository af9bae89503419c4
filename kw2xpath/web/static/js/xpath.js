// A group's XPath: coloured, with its switches and its copy button.

import { announce, button, fill, h } from "./dom.js";
import { explained } from "./messages.js";
import { adjust } from "./state.js";

const STYLES = ["concise", "portable", "paper"];
const VERSIONS = ["1.0", "2.0", "3.1"];
const ROLES = {
  literal: /"[^"]*"|'[^']*'/u,
  operator: /(?<= )(?:and|or|\||[!<>]?=|[<>])(?= )/u,
  call: /[a-z][a-z-]*(?=\(|::)/u,
  markup: /@?[\p{L}_](?:[\p{L}\p{N}\p{M}_.-]|:(?!:))*/u,
  quiet: /[^]/u,
};
const TOKEN = new RegExp(Object.entries(ROLES).map(([role, { source }]) => `(?<${role}>${source})`).join("|"), "gu");

/** The switches work at once. The expression is put in when it comes. */
export function xpathView(path, { parameters, wording }) {
  const view = h("div.xpath");
  const switches = (label, name, values, chosen) => {
    const option = (value) =>
      button(value, `${value} ${path}`, () => adjust({ [name]: value }), { "aria-pressed": value === chosen });
    return h("span.switch", { role: "group", "aria-label": label }, values.map(option));
  };
  const show = (content, { xpath_version = parameters.xpath_version ?? VERSIONS[0], xpath_note } = {}) => {
    const style = switches("Style", "style", STYLES, parameters.style);
    const version = switches("XPath version", "xpath_version", VERSIONS, xpath_version);
    const note = xpath_note && h("span.quiet", { title: xpath_note }, xpath_note.split(/[;:]/)[0]);
    fill(view, content, h("div.switches", {}, style, version, note));
  };
  show(h("p.pending.quiet", {}, "Working out the XPath… The portable style is the quickest."));
  wording.then(({ answer, error }) => {
    if (answer) show(expression(path, answer), answer);
    else if (error.name !== "AbortError") show(h("p.notice", { role: "alert" }, `No XPath. ${explained(error)}`));
  });
  return view;
}

function expression(path, { groups, namespaces }) {
  const { xpath } = groups.find((group) => group.path === path);
  const code = h("code", {}, coloured(xpath));
  const bindings = Object.entries(namespaces).filter(([prefix]) => xpath.includes(`${prefix}:`));
  return h(
    "div.expression",
    {},
    h("div", {}, code, bindings.map(([prefix, uri]) => h("p.binding.quiet", {}, `${prefix} = ${uri}`))),
    button("Copy", `copy ${path}`, (pressed) => copy(code, pressed), { title: "Copy the XPath" }),
  );
}

/** A line may break before a step or a predicate, so that it need not break inside a name. */
function coloured(xpath) {
  return [...xpath.matchAll(TOKEN)].map(({ 0: text, groups }) => [
    (text === "/" || text === "[") && h("wbr"),
    h("span", { class: Object.keys(groups).find((role) => groups[role]) }, text),
  ]);
}

async function copy(code, pressed) {
  let outcome = "Copied";
  try {
    await navigator.clipboard.writeText(code.textContent);
  } catch {
    // Over plain HTTP to another machine, a browser offers no clipboard.
    getSelection().selectAllChildren(code);
    if (!document.execCommand("copy")) outcome = "Press Ctrl+C";
  }
  announce((pressed.textContent = outcome));
  setTimeout(() => (pressed.textContent = "Copy"), 1500);
}
