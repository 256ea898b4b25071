// A shown result as a command line, as Python, as a scenario file and as CSV.

import { button, find, html } from "./dom.js";
import { pythonCode } from "./python.js";

const SHOWN_ROWS = 200;
const LINE_WIDTH = 84;

const shellWord = (word) => (/^[\w@%+=:,.-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

function commandLine({ command, options }) {
  const lines = [`creepwave ${command}`];
  for (const [name, value] of options) {
    const words = `--${name} ${shellWord(value)}`;
    if (lines.at(-1).length + words.length < LINE_WIDTH) lines.push(`${lines.pop()} ${words}`);
    else lines.push(`  ${words}`);
  }
  return `${lines.join(" \\\n")}\n`;
}

function scenario({ command, options }) {
  const quote = (text) => JSON.stringify(text).replaceAll("\x7f", "\\u007f");
  const lines = [...new Set(options.map(([name]) => name))].map((key) => {
    const values = options.filter(([name]) => name === key).map(([, value]) => quote(value));
    return `${key} = ${key === "layer" ? `[${values.join(", ")}]` : values[0]}\n`;
  });
  return `# Run it with: creepwave --config FILE\nformat-version = 1\ncommand = "${command}"\n${lines.join("")}`;
}

const FORMS = {
  command: { ending: "sh", write: ({ query }) => commandLine(query) },
  python: { ending: "py", write: pythonCode },
  scenario: { ending: "toml", write: ({ query }) => scenario(query) },
  csv: { ending: "csv", write: ({ csv }) => csv },
};

const dialog = find("#take-away");
let panel = null;
let shown = null;

const isShown = ({ query, lack }) => query === shown.query && lack === shown.lack;

const chosenForm = () => FORMS[find(":checked", dialog).value];

const chosenText = () => chosenForm().write(panel.subject);

function report(words) {
  find('[role="status"]', dialog).textContent = words;
}

function download(name, contents) {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Whoever got the address from someone else has its files nowhere but in the page. */
function neededFiles({ files }) {
  const saver = ([name, bytes]) =>
    button(name, () => download(name, Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))), { class: "link", title: "Save this file" });
  return files.length > 0 ? ["It needs in its folder:", ...files.flatMap((file) => [" ", saver(file)])] : [];
}

function showChosenForm() {
  shown = panel.subject;
  const { query, table, lack } = shown;
  const text = chosenText() ?? "";
  const isCsv = chosenForm() === FORMS.csv;
  const isCut = isCsv && table?.length > SHOWN_ROWS;
  find("pre", dialog).textContent = isCut ? text.split("\n", SHOWN_ROWS + 1).join("\n") : text;
  const rowsNote = isCut ? `These are the first ${SHOWN_ROWS} rows. Copy and Save take all ${table.length}.` : lack ?? "";
  find(".caption", dialog).replaceChildren(...(isCsv ? [rowsNote] : neededFiles(query)));
  find("#copy").disabled = find("#save").disabled = !text;
  report("");
}

find('[role="radiogroup"]', dialog).addEventListener("change", showChosenForm);

find("#copy").addEventListener("click", () =>
  navigator.clipboard.writeText(chosenText()).then(
    () => report("Copied"),
    () => report("The browser allows no copying; select the text, or save it."),
  ));

find("#save").addEventListener("click", () => download(`creepwave-${panel.id}.${chosenForm().ending}`, chosenText()));

export function openTakeAway(from, title) {
  panel = from;
  find("#take-away-title").textContent = title;
  showChosenForm();
  dialog.showModal();
}

/** An open dialog follows its panel. It is left alone otherwise, or a selection would be lost. */
export function refreshTakeAway(from) {
  if (!dialog.open || from !== panel) return;
  if (!panel.subject) dialog.close();
  else if (!isShown(panel.subject)) showChosenForm();
}
