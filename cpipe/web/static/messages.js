// What the page has to say under the preview: a notice, an error, and the findings.
// Keys are named only while the design's text is open.
import { byId, element, inWords, replaceKeepingFocus } from "./dom.js";

// Words in two versions, of which the one that suits the text editor is shown.
function wording(plain, withKeys) {
  const words = element("span", { className: "wording" });
  Object.assign(words.dataset, { plain, withKeys });
  return reworded(words);
}

function reworded(words) {
  words.textContent = byId("source")?.open ? words.dataset.withKeys : words.dataset.plain;
  return words;
}

byId("source")?.addEventListener("toggle", () => document.querySelectorAll(".wording").forEach(reworded));

// Say what has happened. `action` is {label, run}, for a button beside the words.
export function notify(message, action = null) {
  byId("notice").hidden = false;
  byId("notice-text").textContent = message;
  byId("notice-dismiss").onclick = dismissNotice;
  const button = byId("notice-action");
  button.hidden = !action;
  button.textContent = action?.label ?? "";
  button.onclick = () => {
    dismissNotice();
    action.run();
  };
}

export function dismissNotice() {
  if (byId("notice").contains(document.activeElement)) byId("messages").focus({ preventScroll: true });
  byId("notice").hidden = true;
}

// An error in one line, for something that was refused and has left the design as it was.
export function reasonOf(error) {
  if (!error.problems?.length) return error.message;
  return error.problems.map(({ message, plain }) => plain ?? message).join("; ");
}

// Show why the design cannot be drawn; null clears that.
export function showError(error, goToLine) {
  const problems = error?.problems ?? [];
  const rows = problems.map((problem, index) => {
    const isFirstOnLine = problems.findIndex(({ line }) => line === problem.line) === index;
    return problemRow(problem, isFirstOnLine ? goToLine : null);
  });
  if (error && !rows.length) rows.push(element("p", {}, error.message));
  replaceKeepingFocus(byId("error"), rows, byId("messages"));
  byId("error").hidden = !error;
}

function problemRow({ line, key, message, plain }, goToLine) {
  const row = element("p", {}, wording(plain ?? message, key ? `${key}: ${message}` : message));
  if (line && goToLine) row.append(element("button", { onclick: () => goToLine(line) }, `Line ${line}`));
  return row;
}

// List the findings and notes of a drawing. `onShow` and `onCure` are given the finding or note.
export function showFindings({ findings, offers, parts }, { onShow, onCure }) {
  const rows = findings.map((finding) => {
    const words = element("span", {}, element("strong", {}, `${finding.title}:`), " ", wording(finding.plain, finding.message));
    const show = element("button", { className: "show", onclick: () => onShow(finding) }, finding.show_label);
    const row = element("li", {}, words, show);
    if (finding.cure_label) row.append(cureButton(finding, onCure));
    return row;
  });
  rows.push(...offers.map((note) => noteRow(note, parts, onCure)));
  replaceKeepingFocus(byId("findings"), rows, byId("messages"));
}

function noteRow(note, parts, onCure) {
  const subject = parts.length > 1 ? inWords(note.part) : "This piece";
  const sentence = (words) => (note.part ? `${subject} is ${words}` : words);
  const row = element("li", { className: "note" }, wording(sentence(note.plain), sentence(note.message)));
  if (note.cure_label) row.append(cureButton(note, onCure));
  return row;
}

function cureButton(findingOrNote, onCure) {
  return element("button", { className: "cure", onclick: () => onCure(findingOrNote) }, findingOrNote.cure_label);
}
