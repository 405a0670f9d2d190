// Whether a slider is being dragged. A true drawing is slow to give way, so none starts while the hand moves.

const REST_MS = 500; // a slider that is held still this long gets its true drawing

let isHeld = false;
const releases = new EventTarget();

addEventListener("pointerdown", ({ target }) => { isHeld = target.type === "range"; }, { capture: true });
for (const type of ["pointerup", "pointercancel"]) {
  addEventListener(type, () => {
    isHeld = false;
    releases.dispatchEvent(new Event("release"));
  }, { capture: true });
}

/** Resolves once no slider is held, or after a pause. */
export async function handAtRest() {
  if (!isHeld) return;
  await new Promise((resolve) => {
    releases.addEventListener("release", resolve, { once: true });
    setTimeout(resolve, REST_MS);
  });
}
