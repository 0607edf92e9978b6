// Builds elements. Text only ever enters as a text node, so no name can become markup.

/** @typedef {Record<string, string | number>} Attributes */

/** @type {<T extends Element>(id: string, type: new () => T) => T} */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page lacks #${id}`);
  return element;
}

/** @type {(id: string, ...children: (Node | string)[]) => void} */
export const fill = (id, ...children) => byId(id, Element).replaceChildren(...children);

/** @type {(space: string) => (tag: string, attributes?: Attributes, ...children: (Node | string)[]) => Element} */
const maker = (space) => (tag, attributes = {}, ...children) => {
  const element = document.createElementNS(`http://www.w3.org/${space}`, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
};

export const html = maker("1999/xhtml");
export const svg = maker("2000/svg");
