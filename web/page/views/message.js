// A message by itself: paste hex and read it, or fill in fields and get hex.
import { get, send } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { sentence } from "../core/format.js";
import { address } from "../core/router.js";
import { checkbox, field, form, input, select } from "../parts/forms.js";
import { heading, notice, panel, remark } from "../parts/layout.js";
import { bitTable, messageSummary } from "../parts/message.js";

const FIRST_PROTOCOL = "standard_location_test"; // one that can raise no alarm

/**
 * A field that is left empty is not sent, and takes the daemon's default.
 * @param {ProtocolField} about
 */
function protocolField({ name, description, takes, required, choices, default: usual }) {
  if (!choices) {
    return field(description, input(name, { required, placeholder: usual }), sentence(takes));
  }
  const others = choices.filter((choice) => choice !== usual)
    .map((choice) => /** @type {[string, string]} */ ([choice, choice]));
  return field(description, select(name, [["", usual ?? ""], ...others]));
}

/**
 * @param {Protocol[]} protocols
 * @param {(message: Promise<Message>) => Promise<void>} show
 */
function makeForm(protocols, show) {
  const menu = select("protocol", protocols.map(({ name, title }) => [name, title]),
    FIRST_PROTOCOL);
  const fields = h("div", "contents");
  function showFields() {
    const typed = new Map([...fields.querySelectorAll("input")].map((e) => [e.name, e.value]));
    fill(fields, protocols[menu.selectedIndex].fields.map(protocolField));
    for (const control of fields.querySelectorAll("input")) {
      control.value = typed.get(control.name) ?? "";
    }
  }
  menu.addEventListener("change", showFields);
  showFields();

  /** @param {Record<string, string>} values */
  const submit = (values) => show(send("POST", "encode",
    { ...values, self_test: "self_test" in values, allow_errors: "allow_errors" in values }));
  return form("fields make", submit,
    h("div", "whole-row", field("Protocol", menu)),
    fields,
    h("div", "row whole-row",
      checkbox("self_test", "Self-test"), checkbox("allow_errors", "Allow coding errors")),
    h("div", "whole-row", h("button", "primary", "Make hex")));
}

/** @param {Message} message */
function reading(message) {
  return [
    message.distress && remark("A live distress message.", "fault",
      "Sent on the air, it would start a search and rescue."),
    panel("Reading", "", messageSummary(message)),
    panel("Bit by bit", "", bitTable(message)),
  ];
}

/** @param {Visit} visit */
export async function messageView({ query, signal }) {
  const { protocols } = await get("protocols");
  const hex = h("textarea",
    { name: "hex", class: "hex", rows: "2", required: true, spellcheck: "false" }, query.hex);
  const blank = h("section", "panel", notice("No message yet",
    "Paste a message or a Hex ID of either generation, or fill in a protocol's fields."));
  const result = h("div", "stack", blank);

  /**
   * @param {Promise<Message>} coming
   * @param {string} [typed]
   */
  async function show(coming, typed) {
    const message = await coming.catch((error) => {
      fill(result, blank); // the last reading must not pass for this one
      throw error;
    });
    if (signal.aborted) return;
    hex.value = typed ?? message.hex;
    history.replaceState(null, "", address("message", { hex: hex.value }));
    fill(result, reading(message));
    result.firstElementChild?.scrollIntoView({ block: "nearest" });
  }

  const readForm = form("fields read", (values) => show(get("decode", values), values.hex),
    h("div", "whole-row", field("Hex", hex)),
    h("div", "whole-row", h("button", "primary", "Read")));
  hex.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    readForm.requestSubmit();
  });
  if (query.hex) readForm.dispatchEvent(new Event("submit", { cancelable: true }));

  return [
    heading("Message", { beneath: "Nothing here is transmitted or logged." }),
    h("div", "split workshop",
      h("div", "stack", panel("Read", "", readForm), panel("Make", "", makeForm(protocols, show))),
      result),
  ];
}
