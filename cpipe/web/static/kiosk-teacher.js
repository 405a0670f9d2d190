// The teacher's view of the kiosk: the day's pieces, to remove, put back and download.
import { byId, element, isAvailable, replaceKeepingFocus, setAvailable } from "./dom.js";

const STOPPED = "The kiosk has stopped. Start it again in the terminal.";
const DOWNLOAD_KEPT_MS = 60_000;

let keptCount = 0;

// The response, or null once the reason is on the page.
async function ask(action, number = "") {
  byId("refusal").textContent = "";
  try {
    const response = await fetch("/api/kiosk/teacher", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ action, number: String(number) }),
    });
    if (response.ok) return response;
    byId("refusal").textContent = (await response.json()).error;
  } catch {
    byId("refusal").textContent = STOPPED;
  }
  return null;
}

function card({ number, name, picture }, verb, action) {
  const title = `${number} ${name}`.trim();
  const button = element("button", { type: "button", ariaLabel: `${verb} ${title}` }, verb);
  button.onclick = () => update(action, number);
  const images = picture ? [element("img", { src: picture, alt: "" })] : [];
  return element("li", {}, ...images, element("p", { dir: "auto" }, title), button);
}

function showCount() {
  const pieces = keptCount === 1 ? "1 piece" : `${keptCount} pieces`;
  byId("count").textContent = keptCount ? `${pieces} to make.` : "No pieces to make yet.";
  setAvailable(byId("download"), keptCount > 0);
}

async function update(action, number) {
  const response = await ask(action, number);
  if (!response) return;
  const { kept, removed } = await response.json();
  const keptList = byId("kept-pieces");
  replaceKeepingFocus(keptList, kept.map((piece) => card(piece, "Remove", "remove")));
  replaceKeepingFocus(byId("removed-pieces"), removed.map((piece) => card(piece, "Put back", "restore")), keptList);
  byId("removed").hidden = removed.length === 0;
  keptCount = kept.length;
  showCount();
}

async function download() {
  if (!isAvailable(byId("download"))) return;
  setAvailable(byId("download"), false);
  byId("count").textContent = "Making the files…";
  const response = await ask("download");
  if (response) {
    const href = URL.createObjectURL(await response.blob());
    element("a", { href, download: "pieces.zip" }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_KEPT_MS);
  }
  showCount();
}

byId("download").onclick = download;
// Pieces may have been kept in another tab.
document.addEventListener("visibilitychange", () => document.hidden || update("list"));
update("list");
