// The state as numbers: mm, degrees and Hz. Only what the drawing needs is checked here; the
// commands judge the rest.

import { parseFrequency, parseNumber, tidy } from "./numbers.js";
import { filesInUse, namedBody } from "./state.js";

export const MOST_FILE_BYTES = 500_000;
export const FILES_TOO_LARGE = "The page takes 500 kB of files in all; use larger ones with the commands.";

/** The share of the picture's radius within which antennas stay. */
export const REACH = 0.95;

const FAMILIES = {
  point: /^(electric|magnetic)-(rho|phi|z)$/,
  wire: /^wire-(rho|phi|z)$/,
  loop: /^loop-(rho|phi|z)$/,
  deck: /^deck$/,
  line: /^[EH]z$/,
};

export const familyOf = (kind) => Object.keys(FAMILIES).find((family) => FAMILIES[family].test(kind));

export const hasPort = ({ family }) => ["wire", "loop", "deck"].includes(family);

class Reader {
  refusals = [];

  constructor(state) {
    this.state = state;
  }

  refuse(control, message) {
    this.refusals.push({ control, message });
  }

  number(control, text = this.state[control]) {
    const value = parseNumber(text);
    if (Number.isNaN(value)) {
      this.refuse(control, text.trim() ? `“${text}” is not a number; write one such as 2.5.` : "Give a number.");
    }
    return value;
  }

  size(control, text) {
    const value = this.number(control, text);
    if (value <= 0) this.refuse(control, `${value} is not a size; it must be positive.`);
    return value;
  }

  /** The grids are laid out from it, so a huge one would leave them no digits. */
  angle(control) {
    const value = this.number(control);
    if (Math.abs(value) > 720) this.refuse(control, "Give an angle from −720° to 720°.");
    return value;
  }

  choice(control, choices) {
    if (!choices.includes(this.state[control])) this.refuse(control, "Choose one of these.");
    return this.state[control];
  }
}

function readBody(reader) {
  const { state } = reader;
  const radius = reader.size("radius");
  const layers = state.layers.map(({ material, thickness }, index) => ({
    material: material.trim(),
    thickness: reader.size(`thickness-${index}`, thickness),
  }));
  const interfaces = [radius];
  for (const { thickness } of layers) interfaces.push(tidy(interfaces.at(-1) - thickness));
  const crowded = interfaces.findIndex((inner) => inner <= 0);
  if (crowded > 0) {
    reader.refuse(`thickness-${crowded - 1}`, `The layers leave no core within ${radius} mm; make them thinner.`);
  }
  return { name: namedBody(state), radius, layers, core: state.core.trim(), interfaces };
}

function readAntenna(reader, end, radius) {
  const field = (name) => reader.state[`${end}-${name}`];
  const kind = field("kind");
  const family = familyOf(kind);
  if (!family || (family === "line" && end === "rx")) reader.refuse(`${end}-kind`, "Choose an antenna.");
  const height = reader.number(`${end}-height`);
  if (radius > 0 && height < -radius) reader.refuse(`${end}-height`, `The axis is only ${radius} mm deep.`);
  const antenna = {
    kind, family, height,
    rho: tidy(radius + height),
    phi: reader.angle(`${end}-phi`),
    z: end === "rx" ? reader.number("rx-z") : 0,
  };
  if (family === "wire" || family === "loop") {
    antenna.size = reader.size(`${end}-${family === "wire" ? "length" : "diameter"}`);
    if (field("wire").trim()) antenna.wireRadius = reader.size(`${end}-wire`);
  } else if (family === "deck") {
    antenna.deck = field("deck");
    if (!reader.state.files.has(antenna.deck)) reader.refuse(`${end}-kind`, "Load a deck.");
  } else if (family === "point" && height < 0) {
    antenna.capsule = reader.size(`${end}-capsule`);
  }
  return antenna;
}

/** It grows in steps, so that the picture does not breathe as an antenna moves. */
function pictureRadius(radius, antennas) {
  let extent = 1.7 * radius;
  while (antennas.some(({ rho }) => rho > REACH * extent)) extent *= 1.5;
  return tidy(extent, 4);
}

/** Gives a setting, or else refusals. A drag passes the picture's `extent`, to hold it still. */
export function readSetting(state, extent) {
  const reader = new Reader(state);
  const hertz = parseFrequency(state.freq);
  if (!(hertz > 0)) reader.refuse("freq", "Give one positive frequency with its unit, such as 2.45GHz.");
  const body = readBody(reader);
  const [tx, rx] = ["tx", "rx"].map((end) => readAntenna(reader, end, body.radius));
  const files = filesInUse(state);
  if (files.reduce((sum, [, bytes]) => sum + bytes.length, 0) > MOST_FILE_BYTES) {
    reader.refuse("core", FILES_TOO_LARGE);
  }
  const setting = {
    hertz, body, tx, rx, files,
    power: reader.number("power"),
    sensitivity: reader.number("sensitivity"),
    z0: hasPort(tx) || hasPort(rx) ? reader.size("z0") : undefined,
    limits: reader.choice("limits", ["icnirp", "fcc"]),
    part: reader.choice("part", ["trunk", "limb"]),
    cut: tx.family === "line" ? 0 : reader.number("cut"),
    band: Number(reader.choice("band", ["25", "10", "2", "0"])) / 100,
    span: Number(reader.choice("span", ["40", "80", "120", "160", "240"])),
  };
  if (reader.refusals.length > 0) return { refusals: reader.refusals };
  return { setting: { ...setting, extent: extent ?? pictureRadius(body.radius, [tx, rx]) }, refusals: [] };
}
