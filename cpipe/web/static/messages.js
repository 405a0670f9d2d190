// What the page has to say under the preview: a notice, an error, and the findings.
import { byId, element, inWords, replaceKeepingFocus } from "./dom.js";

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
  return error.problems.map(({ message }) => message).join("; ");
}

// Show why the design cannot be drawn; null clears that.
export function showError(error, goToLine) {
  const problems = error?.problems ?? [];
  const rows = problems.map((problem) => problemRow(problem, goToLine));
  if (error && !rows.length) rows.push(element("p", {}, error.message));
  replaceKeepingFocus(byId("error"), rows, byId("messages"));
  byId("error").hidden = !error;
}

function problemRow({ line, key, message }, goToLine) {
  const row = element("p", {}, element("span", {}, key ? `${key}: ${message}` : message));
  if (line) row.append(element("button", { onclick: () => goToLine(line) }, `Line ${line}`));
  return row;
}

// List the findings and notes of a drawing. `onShow` and `onCure` are given the finding or note.
export function showFindings({ findings, offers, parts }, { onShow, onCure }) {
  const rows = findings.map((finding) => {
    const title = parts.length > 1 ? `${inWords(finding.code)} in ${finding.part}` : inWords(finding.code);
    const words = element("span", {}, element("strong", {}, `${title}:`), " ", finding.message);
    const show = element("button", { className: "show", onclick: () => onShow(finding) }, "Show me");
    const row = element("li", {}, words, show);
    if (Object.keys(finding.cure).length) {
      row.append(element("button", { className: "cure", onclick: () => onCure(finding) }, cureLabel(finding.cure)));
    }
    return row;
  });
  rows.push(...offers.map((note) => noteRow(note, parts, onCure)));
  replaceKeepingFocus(byId("findings"), rows, byId("messages"));
}

function noteRow(note, parts, onCure) {
  const subject = parts.length > 1 ? note.part : "This piece";
  const words = note.part ? `${subject} is ${note.message}` : note.message;
  const row = element("li", { className: "note" }, element("span", {}, words));
  if (Object.keys(note.cure).length) {
    row.append(element("button", { className: "cure", onclick: () => onCure(note) }, cureLabel(note.cure)));
  }
  return row;
}

function cureLabel(cure) {
  const changes = Object.entries(cure).map(([key, value]) => `${key.split(".").at(-1).replaceAll("_", " ")} to ${value}`);
  return `Set ${changes.join(" and ")}`;
}
