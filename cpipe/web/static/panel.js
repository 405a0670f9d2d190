// The controls beside the preview. Each asks cpipe for the text with its change, which then joins the history.
import { missingHalf } from "./dial-inputs.js";
import { showControls } from "./dials.js";
import { byId, element } from "./dom.js";
import { remember } from "./machine.js";
import { dismissNotice, notify, reasonOf } from "./messages.js";
import { call } from "./server.js";

const LARGEST_SEED = 99999;
const MOST_RECENT = 12;
const MEGABYTE = 1_000_000;

export class Panel {
  #history;
  #preview;
  #waiting = new Map(); // changes by name, in order; only a dial's latest counts
  #work = null; // while changes are being made: resolves when none is left
  #refusal = null; // {name, reason} of a change that has failed since the user last pressed a key or a button
  #lists = new Set(); // the names of the controls that are lists to choose from
  #browsing = null; // of a run of choices from one list: {list, before, after}, with the texts at its two ends
  #request = 0;
  #mostFileBytes;

  constructor(history, preview, mostFileBytes) {
    this.#mostFileBytes = mostFileBytes;
    this.#history = history;
    this.#preview = preview;
    byId("another").onclick = () => this.#another();
    for (const press of ["pointerdown", "keydown"]) {
      addEventListener(press, () => { this.#refusal = null; }, { capture: true });
    }
  }

  get isWorking() {
    return this.#work !== null;
  }

  // Bring the design's text up to date with every control, even one that is still being typed in.
  // If a control shows something that the text cannot hold, this resolves to the reason.
  async catchUp() {
    do {
      document.activeElement?.finishTyping?.();
      await this.#work;
      document.activeElement?.finishTyping?.();
    } while (this.isWorking);
    const missing = missingHalf(byId("controls"));
    const reason = missing ? `${missing.ariaLabel} is empty; fill it in.` : this.#refusal?.reason;
    this.#refusal = null;
    return reason;
  }

  // Show the controls of the current version. If it has a mistake, the preview says so and the old ones stay.
  async refresh() {
    this.#request += 1;
    const request = this.#request;
    const { text, source } = this.#history.current;
    const answer = await call("controls", { text, part: this.#preview.part }, source).catch(() => null);
    if (!answer || request !== this.#request || this.#waiting.size) return;
    this.#showParts(answer);
    this.#lists = new Set(answer.controls.filter(({ kind }) => ["choice", "machine"].includes(kind)).map(({ name }) => name));
    showControls(byId("controls"), answer.controls, {
      onChange: (name, value, isFinal) => this.#turn(name, value, isFinal),
      onFile: (name, file) => this.useFile(file, name),
    }, byId("extras"));
  }

  cure(finding) {
    this.#change("cure", { action: "cure", fields: { settings: finding.cure } });
  }

  // Save a file beside the design and use it: for one control, or else as its kind suggests.
  useFile(file, control = "") {
    if (file.size > this.#mostFileBytes) {
      notify(`${file.name} is over the limit of ${this.#mostFileBytes / MEGABYTE} MB. Choose a smaller file.`);
      return;
    }
    const fields = { part: this.#preview.part, control, name: file.name };
    const onDone = ({ name }) => notify(`${name} is saved beside the design, which now uses it.`);
    this.#change(`file ${file.name}`, { action: "drop", fields, file, onDone });
  }

  forgetRecent() {
    byId("recent").replaceChildren();
  }

  #turn(control, value, isFinal = true) {
    const fields = { part: this.#preview.part, control, value: String(value) };
    const isChoice = this.#lists.has(control) && fields.value !== "";
    const list = isChoice ? `${fields.part} ${control}` : null;
    this.#change(control, { action: "turn", fields, isFinal, list, onDone: () => remember(control, fields.value) });
  }

  // Changes are made one at a time, each to the text that the last one left.
  #change(name, change) {
    this.#waiting.set(name, change);
    this.#work ??= this.#makeAll();
  }

  async #makeAll() {
    byId("dials").ariaBusy = "true";
    while (this.#waiting.size) {
      await this.#preview.ready;
      const [[nextName, next]] = this.#waiting;
      this.#waiting.delete(nextName);
      await this.#make(nextName, next);
    }
    this.#work = null;
    byId("dials").ariaBusy = "false";
  }

  async #make(name, { action, fields, file, list, isFinal = true, onDone }) {
    const version = this.#history.current;
    // Each choice in a run starts from the text before the run, so what one choice drops, the next brings back.
    const isBrowsing = list && list === this.#browsing?.list && version.text === this.#browsing.after;
    const text = isBrowsing ? this.#browsing.before : version.text;
    try {
      const upload = file ? { data: await base64Of(file) } : {};
      const answer = await call(action, { text, ...fields, ...upload }, version.source);
      // Typing or Undo in the meantime is the newer wish.
      if (version.text !== this.#history.current.text) return;
      this.#browsing = { list, before: text, after: answer.text };
      if (this.#refusal?.name === name) this.#refusal = null;
      if (answer.text === version.text) this.refresh();
      else dismissNotice();
      this.#history.edit(answer.text, `control ${name}`);
      onDone?.(answer);
    } catch (error) {
      this.#refusal = { name, reason: reasonOf(error) };
      if (!isFinal) return;
      notify(`Nothing was changed: ${reasonOf(error)}`);
      this.refresh();
    } finally {
      if (isFinal) this.#history.endGesture();
    }
  }

  #showParts({ parts, part }) {
    this.#preview.part = part;
    byId("part-choice").hidden = parts.length < 2;
    byId("parts").replaceChildren(...parts.map((name, index) => element("option", { selected: index === part }, name)));
  }

  #another() {
    const before = this.#history.current.text;
    const picture = this.#preview.stage.drawn && this.#preview.stage.thumbnail();
    const fields = { part: this.#preview.part, control: "another", value: String(randomSeed()) };
    this.#change("another", { action: "turn", fields, onDone: () => picture && this.#remember(before, picture) });
  }

  #remember(text, picture) {
    const recent = byId("recent");
    if ([...recent.children].some((button) => button.value === text)) return;
    const image = element("img", { src: picture, alt: "Go back to this one" });
    recent.prepend(element("button", { value: text, onclick: () => this.#history.edit(text) }, image));
    recent.children[MOST_RECENT]?.remove();
  }
}

function randomSeed() {
  return 1 + Math.floor(Math.random() * LARGEST_SEED);
}

function base64Of(file) {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
    reader.onerror = () => reject(new Error(`${file.name} cannot be read. Choose a single file, not a folder.`));
    reader.readAsDataURL(file);
  });
}
