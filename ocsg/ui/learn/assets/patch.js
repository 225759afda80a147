// Draws the trees of nodes.py. Elements are changed in place, so that nothing blinks and an input
// keeps the focus. Text only ever goes into text nodes and attributes, never through a parser.

const SVG = "http://www.w3.org/2000/svg";

function patchChildren(parent, nodes, number) {
  const children = nodes[number][2];
  while (parent.childNodes.length > children.length) parent.lastChild.remove();
  children.forEach((child, index) => {
    const old = parent.childNodes[index];
    const fresh =
      typeof child === "string" ? patchText(old, child) : patchElement(old, parent, nodes, child);
    if (!old) parent.append(fresh);
    else if (fresh !== old) old.replaceWith(fresh);
  });
}

function patchText(old, text) {
  if (old?.nodeType !== Node.TEXT_NODE) return document.createTextNode(text);
  if (old.data !== text) old.data = text;
  return old;
}

function patchElement(old, parent, nodes, number) {
  const [tag, pairs] = nodes[number];
  const space = tag === "svg" ? SVG : parent.namespaceURI;
  const element = old?.localName === tag ? old : document.createElementNS(space, tag);
  const attributes = new Map(pairs);
  for (const name of element.getAttributeNames()) {
    if (!attributes.has(name)) element.removeAttribute(name);
  }
  for (const [name, value] of attributes) {
    if (element.getAttribute(name) !== value) element.setAttribute(name, value);
  }
  patchChildren(element, nodes, number);
  const typing = tag === "input" && element.matches("[type=number]:focus");
  // A form's inputs are the user's until it is sent.
  if ((tag === "input" || tag === "select") && !typing && !element.form) element.value = attributes.get("value");
  return element;
}
