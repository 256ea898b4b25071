// Elements are made from text and never from markup, so what users type stays text.

function fill(node, attributes, children) {
  setAttributes(node, attributes);
  node.append(...children);
  return node;
}

export function setAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
}

export const html = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const find = (selector, within = document) => within.querySelector(selector);

/** Gives a function that calls `draw` only with arguments other than the last, to keep a drag light. */
export function onChangeOf(draw) {
  let last = [];
  return (...now) => {
    if (now.length !== last.length || now.some((value, index) => value !== last[index])) draw(...now);
    last = now;
  };
}

export function button(label, onClick, attributes = {}) {
  const node = html("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", onClick);
  return node;
}
