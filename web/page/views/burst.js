// One burst: its verdict, measurements, curves and message.
import { apiUrl, get, getQuantities, unless } from "../core/api.js";
import { h } from "../core/dom.js";
import { figure, momentText, words } from "../core/format.js";
import { beaconLink, frequencyText, levelText, purposeTags, signalName } from "../parts/bursts.js";
import { measurementTable } from "../parts/figures.js";
import {
  facts, heading, linkButton, notice, panel, remark, tag, verdict,
} from "../parts/layout.js";
import { bitTable, findingList, messageSummary } from "../parts/message.js";
import { traceFigures } from "../plots/traces.js";

/**
 * @param {Burst} burst
 * @param {boolean} kept Whether the log still has its traces, and so its samples.
 */
function burstHeading(burst, kept) {
  const { id, site, message } = burst;
  return heading(`Burst ${id}`, {
    beside: [verdict(burst.verdict), purposeTags(message),
      burst.status === "partial" && tag("Partial", "warning"),
      burst.simulated && tag("Simulated"), burst.replayed && tag("Replayed")],
    beneath: [`${momentText(burst)} · `, site && `${site} · `,
      message ? beaconLink(message.hex_id) : signalName(burst)],
    actions: [kept && linkButton(apiUrl(`bursts/${id}/iq`), "Download samples"),
      linkButton(apiUrl(`bursts/${id}`), "JSON")],
  });
}

/** @param {Burst} burst */
function receptionFacts(burst) {
  const { cn0_dbhz: cn0, corrected_bits: corrected, combined_bursts: combined } = burst;
  return facts([
    ["Frequency", frequencyText(burst)],
    ["Level", levelText(burst)],
    ["C/N₀", cn0 !== undefined && `${figure(cn0, 1)} dB-Hz`],
    ["Reference", burst.reference && words(burst.reference.kind)],
    ["Sense", burst.inverted !== undefined && (burst.inverted ? "Inverted" : "Normal")],
    ["Corrected bits", corrected !== undefined && `${corrected}`],
    ["Combined from", combined !== undefined && `${combined} bursts`],
  ]);
}

/** @param {Burst} burst */
function messagePanel({ message, raw_hex: received, findings }) {
  if (message) return panel("Message", "", messageSummary(message));
  return received && panel("Message", "No field can be trusted",
    facts([["As received", h("span", "hex whole", received)]]), findingList(findings));
}

/** @param {Visit} visit */
export async function burstView({ subject }) {
  /** @type {[Burst, Map<string, Quantity>, {traces: Record<string, Trace>} | undefined]} */
  const [burst, quantities, waveform] = await Promise.all([
    get(`bursts/${subject}`),
    getQuantities(),
    get(`bursts/${subject}/waveform`).catch(unless("not_kept")),
  ]);
  const measured = Object.keys(burst.measurements).length > 0;
  return [
    burstHeading(burst, Boolean(waveform)),
    burst.faults?.map(({ text }) => remark("Fault.", "fault", text)),
    burst.warnings?.map(({ text }) => remark("Warning.", "warning", text)),
    h("div", "split",
      panel("Measurements", "Uncertainties are 95 % intervals",
        measured ? measurementTable(burst, quantities) :
          notice("Nothing was measured", "That takes a stronger burst, and I/Q samples of it.")),
      h("div", "stack", messagePanel(burst), panel("Reception", "", receptionFacts(burst)))),
    panel("Waveform", "",
      waveform ? h("div", "plots traces", traceFigures(waveform.traces, burst)) :
        notice("No curves or samples are kept", "This burst had none, or they made way for newer ",
          "ones. Raise the setting log.evidence_mb to keep more.")),
    burst.message && panel("Bit by bit", "", bitTable(burst.message)),
  ];
}
