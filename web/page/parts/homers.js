// Records of a 121.5 MHz homer. Each is a line that unfolds into its measurements.
import { getQuantities } from "../core/api.js";
import { h } from "../core/dom.js";
import { momentText } from "../core/format.js";
import { measurementTable } from "./figures.js";
import { remark, verdict } from "./layout.js";

/** @type {Set<number>} What the user has unfolded stays so when the list is redrawn. */
const unfolded = new Set();

/** @param {Homer[]} homers A lone one is shown unfolded. */
export async function homerList(homers) {
  const quantities = await getQuantities();
  return homers.map((homer) => {
    const { id, site, sweep, warnings } = homer;
    const about = [momentText(homer), site, `sweeps ${sweep}`].filter(Boolean).join(" · ");
    const element = h("details", { class: "homer", open: homers.length === 1 || unfolded.has(id) },
      h("summary", "", about, " ", verdict(homer.verdict)),
      warnings?.map(({ text }) => remark("Warning.", "warning", text)),
      measurementTable(homer, quantities));
    element.addEventListener("toggle", () =>
      unfolded[element.open && homers.length > 1 ? "add" : "delete"](id));
    return element;
  });
}
