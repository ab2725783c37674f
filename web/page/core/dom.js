// Makes elements. Strings only ever become text, so nothing that a user typed can become markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Record<string, string | boolean | undefined | (() => unknown)>} [attributes]
 *   A string is the class. A function listens to the event that its key names.
 * @param {Content[]} content
 */
export function h(tag, attributes = "", ...content) {
  const element = document.createElement(tag);
  const named = typeof attributes === "string" ? { class: attributes || undefined } : attributes;
  for (const [name, value] of Object.entries(named)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else if (typeof value === "string") element.setAttribute(name, value);
    else if (value) element.setAttribute(name, "");
  }
  element.append(...flatten(content));
  return element;
}

/**
 * @param {Content} content
 * @returns {(Node | string)[]}
 */
function flatten(content) {
  if (Array.isArray(content)) return content.flatMap(flatten);
  return content ? [content] : [];
}

/**
 * Replaces what an element holds. A link that had the keyboard's focus keeps it.
 * @param {Element} element
 * @param {Content[]} content
 */
export function fill(element, ...content) {
  const focused = element.querySelector("a:focus")?.getAttribute("href");
  element.replaceChildren(...flatten(content));
  if (!focused) return;
  const links = [...element.querySelectorAll("a")];
  links.find((link) => link.getAttribute("href") === focused)?.focus({ preventScroll: true });
}

/**
 * Like fill, for what a screen reader announces: the same words are not put there twice.
 * @param {Element} element
 * @param {Content[]} content
 */
export function announce(element, ...content) {
  const fresh = h("div", "", content);
  if (fresh.textContent !== element.textContent) fill(element, [...fresh.childNodes]);
}

/** @param {string} selector Of an element in index.html. */
export function find(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}
