// An answer that has results: its readings, its groups, and what can be done with the whole.

import { address } from "./api.js";
import { comparison } from "./compare.js";
import { button, counted, h, number } from "./dom.js";
import { groupView } from "./group.js";
import { notices, sentence } from "./messages.js";
import { choose, current } from "./state.js";

export function answerView(found, { engines }) {
  const { answer, parameters, unfinished, groups } = found;
  const chart = h("section.chart", { "aria-label": "Engines compared", "aria-live": "polite" });
  const download = (format) => h("a", { href: address("download", { ...parameters, format }) }, format.toUpperCase());
  return [
    unfinished && notices([`No word is “${unfinished}”, so these are the results for ${unfinished}*.`]),
    notices(answer.warnings.map(sentence)),
    readings(answer),
    h(
      "div.summary",
      {},
      h("h2", {}, counted(answer.count, "result"), groups.length > 1 && ` in ${number(groups.length)} groups`),
      h("span.downloads", {}, h("span.quiet", {}, "Download"), ["json", "csv", "xml"].map(download)),
      engines.length > 1 && button("Compare engines", "compare", () => comparison(chart, parameters), { class: "link" }),
    ),
    chart,
    groups.map((group) => groupView(group, found)),
  ];
}

function readings(answer) {
  const { options } = current();
  const choice = (key, chosen, action, ...label) =>
    h("li", {}, button(label, `reading ${key}`, action, { "aria-pressed": chosen }));
  const reading = ({ number: rank, description, loose }) =>
    choice(
      rank,
      rank === answer.reading && !options.up,
      () => choose({ reading: rank > 1 && rank }),
      h("span.description", {}, description),
      loose && h("span.tag", { title: "The keywords merely share a large container" }, "loose"),
    );
  const everything = h("span.description", {}, "Every smallest match, of any kind");
  return h(
    "nav.readings",
    { "aria-labelledby": "readings" },
    h("h2.label", { id: "readings" }, "Readings"),
    h(
      "ul",
      {},
      answer.readings.map(reading),
      choice("all", Boolean(options.all_matches && !options.up), () => choose({ all_matches: true }), everything),
    ),
  );
}
