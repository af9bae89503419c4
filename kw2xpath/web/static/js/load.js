// Fetches all that a state shows.

import { get } from "./api.js";

export const PAGE = 10;

let latest; // paging needs no new answer

/** Return the answer, the parameters that gave it, and each group's current page. */
export async function load({ query, options, offsets }, signal) {
  const key = JSON.stringify([query, options]);
  if (latest?.key !== key) latest = { key, ...(await search(query, options, signal)) };
  const { answer, parameters, unfinished } = latest;
  const page = async (group) => {
    const last = Math.floor((group.count - 1) / PAGE) * PAGE;
    const offset = Math.min(offsets.get(group.path) ?? 0, last);
    const wanted = { ...parameters, path: group.path, offset, limit: PAGE, layout: "excerpt" };
    return { ...group, ...(offset && (await get("results", wanted, signal))), offset };
  };
  return { answer, parameters, unfinished, groups: await Promise.all(answer.groups.map(page)) };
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

async function attempt(q, options, signal) {
  const parameters = { q, ...options, ...(!(options.reading || options.at || options.all_matches) && { best: true }) };
  const extras = { limit: PAGE, layout: "excerpt", readings: true, explain: true };
  return { parameters, answer: await get("search", { ...parameters, ...extras }, signal) };
}
