// Asks the daemon's public API.

const PATIENCE_MS = 30000;

/** A refusal, in the daemon's own words, or its silence. */
export class ApiError extends Error {
  /**
   * @param {string} code
   * @param {string} message
   */
  constructor(code, message) {
    super(message);
    this.code = code;
  }
}

/**
 * A path with those parameters that have a value.
 * @param {string} path
 * @param {Query} [query]
 */
export function withQuery(path, query = {}) {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== "");
  const text = new URLSearchParams(given.map(([name, value]) => [name, `${value}`])).toString();
  return text ? `${path}?${text}` : path;
}

/**
 * Relative, so that a reverse proxy may serve the page under any path.
 * @param {string} path
 * @param {Query} [query]
 */
export function apiUrl(path, query) {
  return withQuery(`api/v1/${path}`, query);
}

/**
 * @param {string} url
 * @param {RequestInit} options
 * @param {number} patienceMs
 * @returns {Promise<any>}
 */
async function exchange(url, options, patienceMs) {
  const patience = new AbortController();
  const timer = setTimeout(() => patience.abort(), patienceMs);
  let response, body;
  try {
    response = await fetch(url, { ...options, signal: patience.signal });
    body = await response.json();
  } catch {
    throw new ApiError("unreachable", "The daemon does not answer. See that rx406d is running.");
  } finally {
    clearTimeout(timer);
  }
  if (response.ok) return body;
  throw new ApiError(body.error?.code, body.error?.message ?? response.statusText);
}

/**
 * @param {string} path
 * @param {Query} [query]
 */
export function get(path, query, patienceMs = PATIENCE_MS) {
  return exchange(apiUrl(path, query), {}, patienceMs);
}

/**
 * @param {string} method
 * @param {string} path
 * @param {object} [body]
 * @param {Record<string, string>} [headers]
 */
export function send(method, path, body, headers) {
  return exchange(apiUrl(path), {
    method,
    headers: { "Content-Type": "application/json", ...headers },
    body: JSON.stringify(body),
  }, PATIENCE_MS);
}

/**
 * For `catch`: turns one kind of refusal into undefined.
 * @param {string} code
 */
export function unless(code) {
  return (/** @type {unknown} */ error) => {
    if (error instanceof ApiError && error.code === code) return undefined;
    throw error;
  };
}

/** What is measured, by key. */
export async function getQuantities() {
  /** @type {Record<string, Quantity[]>} */
  const tables = await get("quantities");
  return new Map(Object.values(tables).flat().map((quantity) => [quantity.key, quantity]));
}

/**
 * The schemas of the API's description, whose enumerations fill the page's menus.
 * @returns {Promise<Record<string, any>>}
 */
export async function getSchemas() {
  return (await get("openapi.json")).components.schemas;
}
