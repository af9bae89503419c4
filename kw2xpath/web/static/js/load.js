// Fetches all that a state shows. To prove a concise XPath can take far longer than the search, so it comes apart.

import { get } from "./api.js";

export const PAGE = 10;
const GRACE = 200; // milliseconds that the results wait for their XPath, so that a quick one does not shift them

let searched; // paging needs no new answer, and neither does another form of the XPath
let worded;

/** Return the answer, the parameters that gave it, each group's current page, and the promise of the XPath. */
export async function load({ query, options: { style = "concise", xpath_version, ...options }, offsets }, signal) {
  const key = JSON.stringify([query, options]);
  if (searched?.key !== key) searched = { key, ...(await search(query, options, signal)) };
  const { answer, unfinished } = searched;
  const parameters = { ...searched.parameters, style, xpath_version };
  const page = async (group) => {
    const last = Math.floor((group.count - 1) / PAGE) * PAGE;
    const offset = Math.min(offsets.get(group.path) ?? 0, last);
    const wanted = { ...parameters, path: group.path, offset, limit: PAGE, layout: "excerpt" };
    return { ...group, ...(offset && (await get("results", wanted, signal))), offset };
  };
  const groups = await Promise.all(answer.groups.map(page));
  const wording = answer.count ? word(parameters, signal) : undefined;
  await Promise.race([wording, new Promise((resolve) => setTimeout(resolve, GRACE))]);
  return { answer, parameters, unfinished, groups, wording };
}

/** A last word that occurs nowhere may be half typed, so it is tried as the beginning of a word. */
async function search(query, options, signal) {
  const found = await attempt(query, options, signal);
  const unfinished = query.match(/(?<=^|\s|:)[\p{L}\p{N}\p{M}]+$/u)?.[0];
  if (unfinished && Object.keys(found.answer.absent ?? {}).some((keyword) => keyword.endsWith(unfinished))) {
    const widened = await attempt(`${query}*`, options, signal);
    if (widened.answer.count) return { ...widened, unfinished };
  }
  return found;
}

/** The XPath of this answer is not shown, so it is asked for in the style that costs nothing. */
async function attempt(q, options, signal) {
  const parameters = { q, ...options, ...(!(options.reading || options.at || options.all_matches) && { best: true }) };
  const extras = { limit: PAGE, layout: "excerpt", readings: true, explain: true, style: "paper" };
  return { parameters, answer: await get("search", { ...parameters, ...extras }, signal) };
}

/** Return `{answer}` with the XPath that was chosen, or `{error}`. */
async function word(parameters, signal) {
  const key = JSON.stringify(parameters);
  try {
    if (worded?.key !== key) worded = { key, answer: await get("search", { ...parameters, limit: 1, layout: "excerpt" }, signal) };
    return worded;
  } catch (error) {
    return { error };
  }
}
