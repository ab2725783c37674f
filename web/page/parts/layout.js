// The pieces that every view is built from.
import { h } from "../core/dom.js";
import { sentence, words } from "../core/format.js";

/**
 * A view's title, with what stands beside, beneath and opposite it.
 * @param {Content} title
 * @param {{beside?: Content, beneath?: Content, actions?: Content}} around
 */
export function heading(title, { beside, beneath, actions }) {
  return h("div", "heading",
    h("div", "", h("div", "row", h("h1", "", title), beside), beneath && h("p", "quiet", beneath)),
    h("div", "row", actions));
}

/**
 * @param {string} title
 * @param {Content} aside
 * @param {Content[]} content
 */
export function panel(title, aside, ...content) {
  return h("section", "panel",
    h("div", "panel-head", h("h2", "", title), h("div", "row quiet", aside)), content);
}

/**
 * What stands where there is nothing to show. It says what to do next.
 * @param {string} title
 * @param {Content[]} advice
 */
export function notice(title, ...advice) {
  return h("div", "notice", h("h2", "", title), h("p", "", advice));
}

/** @param {Error} error */
export function errorText(error) {
  return sentence(error.message).replace(/\.?$/, ".");
}

/**
 * @param {Error} error
 * @param {Content} [remedy]
 */
export function failure(error, remedy) {
  return h("div", { class: "notice", role: "alert" },
    h("h2", "", "This cannot be shown"), h("p", "", errorText(error)), remedy);
}

/**
 * A word and a sign, so that colour is never the only difference.
 * @param {Verdict} name
 */
export function verdict(name) {
  return h("span", `verdict ${name}`, words(name));
}

/**
 * @param {string} text
 * @param {string} [tone] fault, warning or distress.
 */
export function tag(text, tone = "") {
  return h("span", `tag ${tone}`, text);
}

/**
 * @param {string} label
 * @param {string} tone
 * @param {Content[]} text
 */
export function remark(label, tone, ...text) {
  return h("p", `remark ${tone}`, h("strong", "", label), " ", text);
}

/** @param {[string, Content][]} pairs Those with nothing to say are left out. */
export function facts(pairs) {
  return h("dl", "facts", pairs.filter(([, value]) => value)
    .map(([label, value]) => h("div", "", h("dt", "", label), h("dd", "", value))));
}

/**
 * @param {string} href
 * @param {string} text
 */
export function linkButton(href, text) {
  return h("a", { class: "button", href }, text);
}

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {string} kind The cells' classes.
 * @property {(row: Row) => Content} cell
 */

/**
 * @template Row
 * @param {string} kind
 * @param {Column<Row>[]} columns
 * @param {Row[]} rows
 * @param {(row: Row) => string} [rowKind]
 */
export function table(kind, columns, rows, rowKind = () => "") {
  const titles = columns.map((column) =>
    h("th", { class: column.kind, scope: "col" }, column.title));
  const cells = (/** @type {Row} */ row) => columns.map((column) =>
    h("td", { "class": column.kind, "data-title": column.title }, column.cell(row)));
  return h("div", "scroll", h("table", kind,
    h("thead", "", h("tr", "", titles)),
    h("tbody", "", rows.map((row) => h("tr", rowKind(row), cells(row))))));
}
