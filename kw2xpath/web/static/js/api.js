// Calls the API. Addresses are relative, so the page works under any prefix.

export class Problem extends Error {
  constructor({ cause, remedy }) {
    super(cause);
    this.remedy = remedy;
  }
}

export function address(route, parameters = {}) {
  return `api/${route}?${new URLSearchParams(Object.entries(parameters).filter(([, value]) => value !== undefined))}`;
}

/** Return a route's JSON, or throw a Problem. Aborting the signal also ends the server's work. */
export async function get(route, parameters, signal) {
  let response, content;
  try {
    response = await fetch(address(route, parameters), { signal });
    content = await response.json();
  } catch {
    signal?.throwIfAborted();
    const cause = response ? `the server answered with status ${response.status}` : "the server does not answer";
    throw new Problem({ cause, remedy: "see that kw2xpath serve is still running, and what it has printed" });
  }
  if (!response.ok) throw new Problem(content);
  return content;
}

/** Return a function that gives a new signal on each call, and aborts the one before. */
export function latestOnly() {
  let controller;
  return () => {
    controller?.abort();
    controller = new AbortController();
    return controller.signal;
  };
}
