// The URL is the page's state. Its parameters are the API's, plus a `page=OFFSET/PATH` for each group that was paged.

const CHOICE = ["reading", "at", "all_matches", "up", "group"]; // these hold for one query only
const LASTING = ["style", "xpath_version", "returns", "sort", "whole_names", "stem", "engine"];

let typing = false;

export function current() {
  const url = new URLSearchParams(location.search);
  const options = Object.fromEntries([...url].filter(([name]) => CHOICE.includes(name) || LASTING.includes(name)));
  const pages = url.getAll("page").map((page) => page.match(/^(\d+)(\/.+)$/));
  const offsets = new Map(pages.filter(Boolean).map(([, offset, path]) => [path, Number(offset)]));
  return { query: url.get("q") ?? "", options, offsets };
}

export function onChange(listener) {
  addEventListener("popstate", () => {
    typing = false;
    listener();
  });
  addEventListener("statechange", listener);
}

/** Ask another query. A run of keystrokes makes one entry in the history. */
export function ask(query, { typed = false, choice = {} } = {}) {
  go({ query, options: { ...lasting(), ...choice }, offsets: new Map() }, typed);
}

/** End a run of keystrokes. */
export function settle() {
  typing = false;
}

/** Choose another answer to the same query. */
export function choose(choice) {
  ask(current().query, { choice });
}

/** Change some options, and keep all else. */
export function adjust(changes) {
  const state = current();
  go({ ...state, options: { ...state.options, ...changes } });
}

export function turnTo(path, offset) {
  const state = current();
  go({ ...state, offsets: state.offsets.set(path, offset) });
}

function lasting() {
  return Object.fromEntries(Object.entries(current().options).filter(([name]) => LASTING.includes(name)));
}

function go({ query, options, offsets }, typed = false) {
  const pages = [...offsets].map(([path, offset]) => ["page", offset && `${offset}${path}`]);
  const given = [["q", query], ...Object.entries(options), ...pages].filter(([, value]) => value);
  const search = given.length ? `?${new URLSearchParams(given)}`.replaceAll("%2F", "/") : "";
  if (search !== location.search) {
    history[typed && typing ? "replaceState" : "pushState"](null, "", location.pathname + search);
    typing = typed;
  }
  dispatchEvent(new Event("statechange"));
}
