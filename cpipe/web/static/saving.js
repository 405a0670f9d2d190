// The design and the disk: Save, Save as, Download, and following what other programs write.
import { byId, element, isAvailable, setAvailable } from "./dom.js";
import { notify, reasonOf } from "./messages.js";
import { call, CONFLICT } from "./server.js";
import { withSteps } from "./steps.js";

const POLL_MS = 300;
const DOWNLOAD_LIFE_MS = 60000; // time for the browser to take the ZIP
const CHANGED_SINCE = "The ZIP holds the design as it was when you pressed Download, without your later changes.";

export class Saving {
  #history;
  #panel;
  #queue = Promise.resolve();
  #trouble = null; // why the file could not be read last time

  // `onBack` is called when cpipe or the file can be reached again.
  constructor(history, panel, onBack) {
    this.#history = history;
    this.#panel = panel;
    byId("save").onclick = () => this.save();
    byId("save-as").onclick = () => this.askForName();
    byId("download").onclick = () => this.#download();
    byId("naming-cancel").onclick = () => byId("naming").close();
    byId("naming-form").onsubmit = (event) => {
      event.preventDefault();
      this.#inTurn(() => this.#saveAs(byId("new-name").value));
    };
    this.#keepFollowing(onBack);
  }

  // An example has no file of its own, and never takes the user's.
  async save() {
    if (!(await this.#isUpToDate("It was not saved"))) return;
    const version = this.#history.current;
    if (version?.source.draft) this.#showNaming();
    else if (version) this.#inTurn(() => this.#write({ overwrite: false }));
  }

  async askForName() {
    if (await this.#isUpToDate("It was not saved")) this.#showNaming();
  }

  // Wait until the text holds all that the controls show. If it cannot, say `outcome` and why, and give false.
  async #isUpToDate(outcome) {
    const reason = await this.#panel.catchUp();
    if (reason) notify(`${outcome}: ${reason}`);
    return !reason;
  }

  #showNaming() {
    const { source } = this.#history.current;
    byId("new-name").value = source.draft ?? `${stemOf(source)}-2`;
    byId("naming-error").textContent = "";
    byId("naming").showModal();
    byId("new-name").select();
  }

  // Reading waits for writing, so that our own write is never taken for another program's.
  #inTurn(work) {
    this.#queue = this.#queue.then(work, work);
    return this.#queue;
  }

  async #write({ overwrite }) {
    const saved = this.#history.current;
    const { text, source, base } = saved;
    if (!source.design || (this.#history.isSaved && !this.#trouble)) return;
    try {
      const { version } = await call("save", { text, version: base, overwrite }, source);
      this.#history.markSaved(saved, { name: source.design, text, version });
    } catch (error) {
      if (error.status !== CONFLICT) return notify(`It was not saved: ${reasonOf(error)}`);
      const run = async () => {
        if (await this.#isUpToDate("It was not saved")) this.#inTurn(() => this.#write({ overwrite: true }));
      };
      notify("The file on disk is newer than this version.", { label: "Overwrite it", run });
    }
  }

  async #saveAs(name) {
    const saved = this.#history.current;
    try {
      const file = await call("save-as", { text: saved.text, name }, saved.source);
      this.#history.markSaved(saved, file);
      byId("naming").close();
      if (file.brought.length) notify(`${file.name} is saved, and beside it ${file.brought.join(" and ")}.`);
    } catch (error) {
      byId("naming-error").textContent = reasonOf(error);
    }
  }

  async #download() {
    const button = byId("download");
    if (!isAvailable(button)) return;
    setAvailable(button, false);
    if (await this.#isUpToDate("Nothing was downloaded")) await this.#downloadCurrent();
    setAvailable(button, true);
  }

  async #downloadCurrent() {
    const { text, source } = this.#history.current;
    try {
      const zip = await withSteps(call("download", { text }, source));
      if (text !== this.#history.current.text || this.#panel.isWorking) notify(CHANGED_SINCE);
      const href = URL.createObjectURL(zip);
      element("a", { href, download: `${stemOf(source)}.zip` }).click();
      setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE_MS);
    } catch (error) {
      notify(`There is nothing to download: ${reasonOf(error)}`);
    }
  }

  async #keepFollowing(onBack) {
    try {
      await this.#inTurn(() => this.#follow());
      if (this.#trouble) onBack();
      this.#trouble = null;
    } catch (error) {
      if (error.message !== this.#trouble?.message) notify(reasonOf(error));
      this.#trouble = error;
    }
    setTimeout(() => this.#keepFollowing(onBack), POLL_MS);
  }

  async #follow() {
    const name = this.#history.current?.source.design;
    if (!name) return;
    const file = await call("read", {}, { design: name });
    const before = this.#history.current;
    if (before.source.design !== name || file.version === this.#history.onDisk(name).version) return;
    const losesWork = !this.#history.isSaved && before.text !== file.text;
    this.#history.followFile(file);
    if (!losesWork) return;
    const run = () => this.#history.restore(before);
    notify("The file was changed in another program, and is shown now.", { label: "Bring back my version", run });
  }
}

function stemOf(source) {
  return source.draft ?? source.design.replace(/\.\w+$/, "");
}
