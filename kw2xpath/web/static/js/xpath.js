// A group's XPath: coloured, with its switches and its copy button.

import { announce, button, h } from "./dom.js";
import { adjust, current } from "./state.js";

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

export function xpathView({ path, xpath }, answer) {
  const code = h("code", {}, coloured(xpath));
  const bindings = Object.entries(answer.namespaces).filter(([prefix]) => xpath.includes(`${prefix}:`));
  const switches = (label, name, values, chosen) => {
    const option = (value) =>
      button(value, `${value} ${path}`, () => adjust({ [name]: value }), { "aria-pressed": value === chosen });
    return h("span.switch", { role: "group", "aria-label": label }, values.map(option));
  };
  return h(
    "div.xpath",
    {},
    h("div.expression", {}, code, button("Copy", `copy ${path}`, (pressed) => copy(code, pressed), { title: "Copy the XPath" })),
    bindings.map(([prefix, uri]) => h("p.binding.quiet", {}, `${prefix} = ${uri}`)),
    h(
      "div.switches",
      {},
      switches("Style", "style", STYLES, current().options.style ?? STYLES[0]),
      switches("XPath version", "xpath_version", VERSIONS, answer.xpath_version),
      h("span.quiet", { title: answer.xpath_note }, answer.xpath_note.split(/[;:,]/)[0]),
    ),
  );
}

function coloured(xpath) {
  return [...xpath.matchAll(TOKEN)].map(({ 0: text, groups }) =>
    h("span", { class: Object.keys(groups).find((role) => groups[role]) }, text),
  );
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
