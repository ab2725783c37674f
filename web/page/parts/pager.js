// Links from one page of a listing to its neighbours.
import { h } from "../core/dom.js";
import { address } from "../core/router.js";
import { linkButton } from "./layout.js";

export const PAGE_SIZE = 50;

/** @type {Map<string, string>} The API only leads onward, so the way back is remembered. */
const pageBefore = new Map();

/**
 * @param {string} path
 * @param {Record<string, string>} query
 * @param {string | null} next
 */
export function pager(path, query, next) {
  const here = address(path, query);
  const first = address(path, { ...query, cursor: undefined });
  const onward = next && address(path, { ...query, cursor: next });
  const back = pageBefore.get(here);
  if (onward) pageBefore.set(onward, here);
  return (query.cursor || onward) && h("div", "row pager",
    query.cursor && linkButton(first, "First page"),
    back && linkButton(back, "Previous"),
    onward && linkButton(onward, "Next"));
}
