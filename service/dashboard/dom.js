// Builds elements. Strings only ever become text nodes, so no one's text can become markup.

export const CONTROLS = "input, select, textarea";
const [SVG, DRAWN] = ["http://www.w3.org/2000/svg", ["svg", "polyline", "circle"]];

/** `h("p.hint", {id: "a"}, "text", [more])`. `on...` adds a listener, and false is left out. */
export function h(tagAndClasses, ...children) {
  const [tag, ...classes] = tagAndClasses.split(".");
  const element = DRAWN.includes(tag)
    ? document.createElementNS(SVG, tag)
    : document.createElement(tag);
  if (classes.length) element.classList.add(...classes);
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (name === "style") Object.assign(element.style, value);
    else if (isGiven(value)) element.setAttribute(name, value === true ? "" : value);
  }
  return fill(element, children);
}

export function fill(element, ...children) {
  element.replaceChildren(...children.flat(Infinity).filter(isGiven));
  return element;
}

function isGiven(value) {
  return value !== undefined && value !== null && value !== false;
}

export function button(text, onclick, attributes = {}) {
  return h("button", { type: "button", onclick, ...attributes }, text);
}

/** `choices` are [value, text] pairs, and a value may be anything. */
export function select(choices, current, onChoice, attributes = {}) {
  const onchange = (event) => onChoice(choices[event.target.selectedIndex][0]);
  const option = ([value, text]) => h("option", { selected: value === current }, text);
  return h("select", { onchange, ...attributes }, choices.map(option));
}

/** A folded section, which is built when it is first opened or its `unfold` is called. */
export function fold(summary, build, attributes = {}) {
  let body;
  const details = h("details", attributes, h("summary", summary));
  details.unfold = () => {
    details.open = true;
    if (!body) details.append(body = h("div.folded", build()));
  };
  details.addEventListener("toggle", () => details.open && details.unfold());
  return details;
}

export function unfoldAround(element) {
  for (let outer = element; outer; outer = outer.parentElement) outer.unfold?.();
}

/**
 * An element that follows the form. Whenever `read()` gives something new, `draw` is given it, and
 * returns the element's children.
 */
export function live(element, read, draw) {
  let drawn = null;
  element.dataset.live = "";
  element.refresh = () => {
    const value = read();
    if (drawn !== (drawn = JSON.stringify(value))) fill(element, draw(value));
  };
  element.refresh();
  return element;
}

/** Waits for the present action to end, so that no element reads a part that it has removed. */
export function refreshLive() {
  queueMicrotask(() => {
    for (const each of document.querySelectorAll("[data-live]")) {
      if (each.isConnected) each.refresh();
    }
  });
}

/** `action`, put off until it has not been asked for again for a moment. */
export function debounced(action, milliseconds = 250) {
  let timer;
  return (...values) => {
    clearTimeout(timer);
    timer = setTimeout(action, milliseconds, ...values);
  };
}

/** An element whose children are drawn once the service has answered. */
export function later(element, answer, draw) {
  answer.then((value) => fill(element, draw(value)));
  return element;
}

/** Words and controls of a sentence that stay on one line. */
export const phrase = (...parts) => h("span.phrase", parts);

export const linkButton = (href, text) => h("a.button", { href }, text);

export function card(title, ...children) {
  return h("section.card", h("h2", title), children);
}

export function heading(title, ...lead) {
  document.title = `${title} · bluecrab`;
  return h("header.heading", h("h1", title), h("p", lead));
}

export function quiet(text, onclick, label) {
  return button(text, onclick, { class: "quiet", "aria-label": label });
}

export function bullets(texts) {
  return h("ul", texts.map((text) => h("li", text)));
}

export function focusOn(element) {
  if (element?.matches(CONTROLS)) return element.focus();
  const inside = element?.querySelectorAll(`${CONTROLS}, button`) ?? [];
  ([...inside].find((each) => each.checkVisibility()) ?? element)?.focus();
}
