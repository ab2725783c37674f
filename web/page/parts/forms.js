// Forms: labelled controls, and refusals shown beside what caused them.
import { ApiError } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { words } from "../core/format.js";
import { errorText, remark } from "./layout.js";

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
export function field(label, control, hint) {
  return h("label", "field", h("span", "", label), control, hint && h("small", "", hint));
}

/**
 * @param {string} name
 * @param {Parameters<typeof h>[1] & object} [attributes]
 */
export function input(name, attributes) {
  return h("input", { name, autocomplete: "off", spellcheck: "false", ...attributes });
}

/**
 * @param {string} name
 * @param {(string | [string, string])[]} choices Keys, or values with their labels.
 * @param {string} [chosen] It is added to the choices if they lack it.
 * @param {string} [addedLabel]
 */
export function select(name, choices, chosen, addedLabel) {
  const labels = new Map(choices.map((choice) =>
    (typeof choice === "string" ? [choice, words(choice)] : choice)));
  if (chosen && !labels.has(chosen)) labels.set(chosen, addedLabel ?? chosen);
  return h("select", { name }, [...labels].map(([value, label]) =>
    h("option", { value, selected: value === chosen }, label)));
}

/**
 * @param {string} name
 * @param {string} label
 */
export function checkbox(name, label) {
  return h("label", "check", h("input", { type: "checkbox", name }), label);
}

/**
 * The controls that are filled in, by name.
 * @param {HTMLFormElement} element
 */
function valuesOf(element) {
  const values = [...new FormData(element)].map(([name, value]) => [name, `${value}`.trim()]);
  return Object.fromEntries(values.filter(([, value]) => value));
}

/**
 * A refusal leaves all that was typed in place.
 * @param {string} kind
 * @param {(values: Record<string, string>) => unknown} submit
 * @param {Content[]} content
 */
export function form(kind, submit, ...content) {
  const refusal = h("div", { class: "refusal", role: "alert" });
  const element = h("form", kind, content, refusal);
  element.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (element.ariaBusy === "true") return;
    element.ariaBusy = "true";
    fill(refusal);
    try {
      await submit(valuesOf(element));
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      fill(refusal, remark("Not done.", "fault", errorText(error)));
    } finally {
      element.ariaBusy = "false";
    }
  });
  return element;
}
