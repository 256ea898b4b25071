// A shown result as a command line, as Python, as a scenario file and as CSV.

import { find, html } from "./dom.js";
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
  command: { ending: "sh", write: (answer) => commandLine(answer.query) },
  python: { ending: "py", write: pythonCode },
  scenario: { ending: "toml", write: (answer) => scenario(answer.query) },
  csv: { ending: "csv", write: (answer) => answer.csv },
};

const dialog = find("#take-away");
let subject = null;

const chosenForm = () => FORMS[find(":checked", dialog).value];

function report(words) {
  find('[role="status"]', dialog).textContent = words;
}

function showChosenForm() {
  const { query, table } = subject.answer;
  const text = chosenForm().write(subject.answer);
  const isCsv = chosenForm() === FORMS.csv;
  const isCut = isCsv && table.length > SHOWN_ROWS;
  find("pre", dialog).textContent = isCut ? text.split("\n", SHOWN_ROWS + 1).join("\n") : text;
  const files = isCsv ? [] : query.files.map(([name]) => name);
  find(".caption", dialog).textContent = isCut
    ? `These are the first ${SHOWN_ROWS} rows. Copy and Save take all ${table.length}.`
    : files.length > 0 ? `It needs ${files.join(" and ")} in its folder.` : "";
  report("");
}

find('[role="radiogroup"]', dialog).addEventListener("change", showChosenForm);

find("#copy").addEventListener("click", () =>
  navigator.clipboard.writeText(chosenForm().write(subject.answer)).then(
    () => report("Copied"),
    () => report("The browser allows no copying; select the text, or save it."),
  ));

find("#save").addEventListener("click", () => {
  const href = URL.createObjectURL(new Blob([chosenForm().write(subject.answer)]));
  html("a", { href, download: `creepwave-${subject.name}.${chosenForm().ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
});

export function openTakeAway(name, title, answer) {
  subject = { name, answer };
  find("#take-away-title").textContent = title;
  showChosenForm();
  dialog.showModal();
}
