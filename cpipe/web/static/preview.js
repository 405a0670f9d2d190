// The drawing of the current version, with its views, figures and findings.
import { byId, element, replaceKeepingFocus } from "./dom.js";
import { handAtRest } from "./hand.js";
import { sourceKey } from "./history.js";
import { showFindings } from "./messages.js";
import { call, PAGE } from "./server.js";
import { Stage } from "./stage.js";
import { withSteps } from "./steps.js";

const VIEW_NAMES = {
  piece: "Piece",
  lit: "Lit",
  flat: "Flat pieces",
  lines: "Centre lines",
  sheets: "Sheets",
  mockup: "Mock-up",
  picture: "Picture",
};
const DRAFTED_VIEWS = ["piece", "lines"];
const PATIENCE_MS = 350; // a drawing that takes longer gives way to the next request

export class Preview {
  stage = new Stage(byId("stage"));
  part = 0;
  ready = Promise.resolve(); // the last drawing or its draft is shown, or has taken so long that a newer one may start
  #view = "piece";
  #request = 0;
  #lastShownRequest = 0;
  #subject = null; // while this stays the same, so does the zoom
  #shown = null;
  #shownVersion = null;
  #history;
  #handlers;

  // `handlers` are onError(error or null), onCure(finding) and onPart(index).
  constructor(history, handlers) {
    this.#history = history;
    this.#handlers = handlers;
    byId("fit").onclick = () => this.stage.fit();
    this.stage.handles.onMove = (settings) => handlers.onCure({ cure: settings });
  }

  // Resolves when the drawing is shown, has failed or is superseded.
  draw() {
    let onDraft;
    const drafted = new Promise((resolve) => { onDraft = resolve; });
    const done = withSteps(this.#fetchAndShow(onDraft));
    this.ready = Promise.race([done, drafted, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
    return done;
  }

  async #fetchAndShow(onDraft) {
    this.#request += 1;
    const request = this.#request;
    const version = this.#history.current;
    const fields = { text: version.text, part: this.part, view: this.#view, page: PAGE };
    try {
      if (version.text !== this.#shownVersion?.text && DRAFTED_VIEWS.includes(this.#view)) {
        const draft = await call("draw", { ...fields, view: "draft" }, version.source);
        // In a drag, a draft that is a step behind is better than none.
        if (draft?.drawn && request > this.#lastShownRequest) {
          this.#lastShownRequest = request;
          this.#showDraft(draft, version, fields.view);
          onDraft();
          await handAtRest();
        }
      }
      let answer = null;
      // An older request that reaches cpipe late supersedes this one, which must then ask again.
      while (!answer && request === this.#request) answer = await call("draw", fields, version.source);
      if (request === this.#request) this.#show(answer, version);
    } catch (error) {
      if (request !== this.#request) return;
      byId("preview").classList.add("stale");
      byId("findings").replaceChildren();
      this.#handlers.onError(error);
    }
  }

  #showDraft({ drawn, part, shape }, version, view) {
    this.#shownVersion = null;
    const isSameShape = this.#turnTo([sourceKey(version), part, view, shape]);
    // A draft lacks loops and stakes, so its own bounds would make the picture jump.
    const { bounds } = isSameShape && this.#shown?.drawn.measures?.sides ? this.stage.drawn : drawn;
    byId("preview").classList.remove("stale");
    this.stage.show({ ...drawn, bounds });
  }

  // Fits the picture if it is of something else. Returns whether it is of the same.
  #turnTo(facts) {
    const subject = facts.join();
    const isSame = subject === this.#subject;
    if (!isSame) this.stage.fit();
    this.#subject = subject;
    return isSame;
  }

  #show(answer, version) {
    this.#turnTo([sourceKey(version), answer.part, answer.view, answer.shape]);
    this.#lastShownRequest = this.#request;
    this.#shownVersion = version;
    this.#shown = answer;
    this.#handlers.onError(null);
    byId("preview").classList.remove("stale");
    replaceKeepingFocus(byId("views"), answer.views.map((view) => this.#viewButton(view, answer.view)));
    byId("summary").textContent = answer.summary.join(" · ");
    showFindings(answer, { onShow: (finding) => this.#zoomTo(finding), onCure: this.#handlers.onCure });
    this.stage.show(answer.drawn);
  }

  #viewButton(view, shownView) {
    const choose = () => {
      this.#view = view;
      this.draw();
    };
    return element("button", { ariaPressed: String(view === shownView), onclick: choose }, VIEW_NAMES[view]);
  }

  // Each press goes on to the finding's next place. Sheets and pictures have no marks, so they give way to the piece.
  async #zoomTo(finding) {
    const part = this.#shown.parts.indexOf(finding.part);
    if (part !== this.#shown.part || !this.#shown.drawn.marks) {
      this.#view = "piece";
      await this.#handlers.onPart(part);
    }
    this.stage.zoomToFinding(finding.code);
    byId("stage").scrollIntoView({ block: "nearest" });
  }
}
