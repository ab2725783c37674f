// Trades the daemon's token for a cookie. The page keeps no copy of the token.
import { ApiError, send, unless } from "../core/api.js";
import { poll } from "../core/daemon.js";
import { h } from "../core/dom.js";
import { address } from "../core/router.js";
import { field, form, input } from "../parts/forms.js";

/** @param {Record<string, string>} values */
async function signIn({ token = "" }) {
  const fitsHeader = /^[ -~]+$/.test(token);
  const session = fitsHeader && await send("POST", "session", undefined,
    { Authorization: `Bearer ${token}` }).catch(unless("unauthorized"));
  if (!session) {
    throw new ApiError("unauthorized", "That is not the token. Copy it from the file again.");
  }
  if (location.hash === address("sign-in")) location.replace(address(""));
  await poll();
}

export async function signInView() {
  const token = input("token",
    { type: "password", autocomplete: "current-password", required: true, autofocus: true });
  return h("section", "panel sign-in",
    h("h1", "", "Sign in"),
    h("p", "quiet", "The token is in the file that the daemon's --token-file names. ",
      "This browser then stays signed in for 30 days."),
    form("stack", signIn, field("Token", token), h("button", "primary", "Sign in")));
}
