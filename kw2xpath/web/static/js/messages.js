// What stands in place of results. Each message says what to do next.

import { button, h } from "./dom.js";
import { ask, choose, current } from "./state.js";

const SYNTAX = [
  ['"two words"', "a phrase"],
  ["name:word", "a word inside an element or attribute of that name"],
  ["name:>5", "a number; also name:1..9"],
  ["begin*", "any word that begins so"],
  ["tpyo~", "any word that is spelled nearly so"],
  ["a OR b", "either one"],
  ["NOT word", "leave out the results that have it"],
];

/** Only a plain first word gets a capital, and not the name of a file or a parameter. */
export const sentence = (text) => text.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase()) + (/[.?]$/.test(text) ? "" : ".");

export const explained = (error) => [error.message, error.remedy].filter(Boolean).map(sentence).join(" ");

export const notices = (lines) => lines.map((line) => h("p.notice", {}, line));

export function welcome({ examples, warnings }) {
  return h(
    "section.message",
    {},
    h("h2", {}, "Keywords in, records and their XPath out"),
    h("p", {}, "Type words from the text, names of elements, or both. Or try one of these, drawn from the data:"),
    h("p.actions", {}, examples.map((query) => suggestion(query))),
    h("h3.label", {}, "To be more exact"),
    h("dl.syntax", {}, SYNTAX.map(([form, meaning]) => [h("dt", {}, h("code", {}, form)), h("dd", {}, meaning)])),
    notices(warnings),
  );
}

export function nothing({ answer }) {
  const { query } = current();
  const absent = Object.entries(answer.absent ?? {});
  const respelled = absent.flatMap(([keyword, near]) => near.map((word) => query.replace(keyword, word)));
  const keywords = answer.explain.keywords.filter((each) => !each.excluded && each.occurs.length);
  const fewer = absent.length || !hasChoice() ? keywords.map((each) => each.keyword) : [];
  const queries = [...new Set([...respelled, ...fewer])].filter((each) => each !== query.trim());
  return h(
    "section.message",
    {},
    h("h2", {}, "No results"),
    h("p", {}, sentence(answer.reason)),
    !queries.length && !hasChoice() && h("p", {}, "Try another word, or choose a path in the structure."),
    h("p.actions", {}, backToBest(), queries.map((each) => suggestion(each))),
  );
}

export function failure(error, retry) {
  return h(
    "section.message",
    { role: "alert" },
    h("h2", {}, "No answer yet"),
    h("p", {}, explained(error)),
    h("p.actions", {}, button("Try again", "retry", retry), Object.keys(current().options).length > 0 && reset()),
  );
}

const hasChoice = () => ["at", "reading", "up"].some((name) => name in current().options);

const backToBest = () => hasChoice() && button("Back to the best reading", "best", () => choose({}));

const reset = () => h("a.button", { href: `?${new URLSearchParams({ q: current().query })}` }, "Reset the options");

function suggestion(query) {
  const action = () => {
    ask(query);
    document.getElementById("query").focus();
  };
  return button(query, "suggestion", action, { class: "suggestion" });
}
