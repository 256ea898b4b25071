// Puts each refusal beside the control that caused it.

import { control } from "./controls.js";
import { html, setAttributes } from "./dom.js";
import { layerText } from "./queries.js";

const CONTROL_OF_OPTION = {
  freq: "freq", radius: "radius", body: "radius", material: "core", power: "power", z0: "z0", z: "cut",
  tx: "tx-height", source: "tx-height", rx: "rx-height", "tx-capsule": "tx-capsule", "rx-capsule": "rx-capsule",
  limits: "limits", part: "part",
};

/** The option that a command names first, as in `--layer 'fat:2mm': ...` or `--tx and --tx-capsule: ...`. */
const ORIGIN = /^--([\w-]+)(?: '(.*?)(?:\.\.\.)?')?(?: and --[\w-]+)*: /;

/** Gives {control, message}, with no control if the message names none. */
export function trace(message, { body }) {
  const [origin, option, quoted] = ORIGIN.exec(message) ?? [];
  let name = CONTROL_OF_OPTION[option];
  if (option === "layer") {
    const index = body.layers.findIndex((layer) => layerText(layer).startsWith(quoted));
    name = `material-${Math.max(index, 0)}`;
  }
  const cause = name ? message.slice(origin.length) : message;
  return { control: name, message: cause };
}

let shown = "";

export function showRefusals(refusals) {
  const byControl = new Map(refusals.filter((refusal) => refusal.control).reverse().map((refusal) => [refusal.control, refusal.message]));
  const summary = JSON.stringify([...byControl]);
  // A screen reader would announce each of them again.
  if (summary === shown && document.querySelectorAll(".refusal[id]").length === byControl.size) return;
  shown = summary;
  for (const note of document.querySelectorAll(".refusal[id]")) note.remove();
  for (const input of document.querySelectorAll("[aria-invalid]")) {
    input.removeAttribute("aria-invalid");
    input.removeAttribute("aria-describedby");
  }
  for (const [name, message] of byControl) {
    const input = control(name);
    if (!input) continue;
    const note = html("p", { class: "refusal", role: "alert", id: `${name}-refusal` }, message);
    const row = input.closest(".layer, .fields, .inline");
    if (row.matches(".layer")) row.append(note);
    else row.after(note);
    setAttributes(input, { "aria-invalid": true, "aria-describedby": note.id });
  }
}
