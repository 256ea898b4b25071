// Numbers as text, for people and for commands.

const FREQUENCY_UNITS = [["THz", 12], ["GHz", 9], ["MHz", 6], ["kHz", 3], ["Hz", 0]];

/** Without the noise that sums of decimals leave. */
export const tidy = (value, digits = 10) => Number(value.toPrecision(digits));

export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

export const wrapDegrees = (angle) => tidy(((angle % 360) + 360) % 360);

export const toRadians = (angle) => (angle * Math.PI) / 180;

/** NaN unless all of `text` is one decimal number. */
export function parseNumber(text, power = 0) {
  const match = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:e([+-]?\d+))?$/i.exec(text.trim().replace("−", "-"));
  const value = match ? Number(`${match[1]}e${Number(match[2] ?? 0) + power}`) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

export function parseFrequency(text) {
  const [, number, unit] = /^(.*?)([kmgt]?hz)$/i.exec(text.trim()) ?? [];
  const known = FREQUENCY_UNITS.find(([name]) => name.toLowerCase() === unit?.toLowerCase());
  return known ? parseNumber(number, known[1]) : NaN;
}

export function frequencyUnit(hertz) {
  const [name, power] = FREQUENCY_UNITS.find(([, p]) => hertz >= 10 ** p) ?? FREQUENCY_UNITS.at(-1);
  return { name, hertz: 10 ** power };
}

export function frequencyText(hertz, gap = "") {
  const unit = frequencyUnit(hertz);
  return `${tidy(hertz / unit.hertz, 14)}${gap}${unit.name}`;
}

export const withMinus = (text) => String(text).replace(/^-/, "−");

export function fixed(value, decimals = 1) {
  if (Number.isNaN(value)) return "–";
  const text = Number.isFinite(value) ? value.toFixed(decimals) : `${value < 0 ? "-" : ""}∞`;
  return withMinus(text.replace(/^-(?=[0.]+$)/, ""));
}

export function significant(value) {
  if (!Number.isFinite(value) || value === 0) return fixed(value, 0);
  const size = Math.abs(value);
  return withMinus(size < 1e-3 || size >= 999.5 ? value.toExponential(2) : value.toPrecision(3));
}

/** Rounded up, so that it stays a bound. */
export function errorBound(error) {
  if (!Number.isFinite(error)) return "∞";
  if (error === 0) return "0";
  const unit = 10 ** Math.floor(Math.log10(error));
  return (Math.ceil(error / unit) * unit).toExponential(0);
}

/** The least of 1, 2 or 5 times a power of ten that is at or above `least`. */
export function roundStep(least) {
  const unit = 10 ** Math.floor(Math.log10(least));
  return tidy([1, 2, 5, 10].find((factor) => factor * unit >= least) * unit);
}
