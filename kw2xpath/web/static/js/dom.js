// Builds elements. Text only ever goes in as text nodes, so no data or query can become markup.

/** Make `tag.class.class`. An attribute named `on...` is a listener. Children may be nested, or false for none. */
export function h(selector, attributes = {}, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "class") classes.push(value);
    else if (name.startsWith("aria-") ? value !== undefined : value || value === 0) element.setAttribute(name, value);
  }
  element.classList.add(...classes.filter(Boolean));
  for (const child of present(children)) element.append(child);
  return element;
}

/** Replace a container's content. If the focus was in it, the new element with the same `data-key` gets it. */
export function fill(container, ...children) {
  const key = container.contains(document.activeElement) && document.activeElement.dataset.key;
  container.replaceChildren(...present(children));
  if (key) {
    const keyed = [...container.querySelectorAll("[data-key]")];
    // A group's controls are keyed `control path`, and feedback changes the path.
    const alike = (each) => each.dataset.key.split(" ")[0] === key.split(" ")[0];
    (keyed.find((each) => each.dataset.key === key) ?? keyed.find(alike))?.focus({ preventScroll: true });
  }
}

/** A button that keeps its place in the tab order when it has no action, so that the focus is never lost. */
export function button(label, key, action, attributes = {}) {
  const onclick = (event) => action && action(event.currentTarget);
  return h("button", { type: "button", "data-key": key, "aria-disabled": !action, onclick, ...attributes }, label);
}

/** Say something to those who use a screen reader. */
export function announce(text) {
  document.getElementById("status").textContent = text;
}

export const number = (count) => count.toLocaleString("en");

export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

const present = (children) => children.flat(Infinity).filter(Boolean);
