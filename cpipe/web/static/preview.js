// The drawing of the current version, with its views, figures and findings.
import { byId, element, replaceKeepingFocus } from "./dom.js";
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
const PATIENCE_MS = 350; // a drawing that takes longer gives way to the next request

export class Preview {
  stage = new Stage(byId("stage"));
  part = 0;
  ready = Promise.resolve(); // the last drawing is shown, or has taken so long that a newer one may start
  #view = "piece";
  #request = 0;
  #subject = null; // while this stays the same, so does the zoom
  #shown = null;
  #history;
  #handlers;

  // `handlers` are onError(error or null), onCure(finding) and onPart(index).
  constructor(history, handlers) {
    this.#history = history;
    this.#handlers = handlers;
    byId("fit").onclick = () => this.stage.fit();
  }

  // Resolves when the drawing is shown, has failed or is superseded.
  draw() {
    const done = withSteps(this.#fetchAndShow());
    this.ready = Promise.race([done, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS))]);
    return done;
  }

  async #fetchAndShow() {
    this.#request += 1;
    const request = this.#request;
    const version = this.#history.current;
    const fields = { text: version.text, part: this.part, view: this.#view, page: PAGE };
    try {
      const answer = await call("draw", fields, version.source);
      if (answer && request === this.#request) this.#show(answer, version);
    } catch (error) {
      if (request !== this.#request) return;
      byId("preview").classList.add("stale");
      byId("findings").replaceChildren();
      this.#handlers.onError(error);
    }
  }

  #show(answer, version) {
    const subject = [sourceKey(version), answer.part, answer.view, answer.shape].join();
    if (subject !== this.#subject) this.stage.fit();
    this.#subject = subject;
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
