// The Play button, which moves a slider to its end at a steady pace.

const MILLISECONDS = 5000; // from one end to the other

/** Makes `button` play and pause `slider`, and calls `moved` with each new value. A hand on the slider pauses it. */
export function connectPlay(button, slider, moved) {
  let frame = null;
  let hasPlayed = false; // the first play starts at the beginning, wherever the slider is

  function pause() {
    cancelAnimationFrame(frame);
    frame = null;
    button.textContent = "Play";
  }

  function play() {
    const last = Number(slider.max);
    const first = slider.valueAsNumber < last && hasPlayed ? slider.valueAsNumber : 0;
    const began = performance.now();
    hasPlayed = true;
    button.textContent = "Pause";

    function advance() {
      const steps = Math.floor(((performance.now() - began) / MILLISECONDS) * last);
      slider.value = first + steps;
      moved(slider.valueAsNumber);
      if (slider.valueAsNumber === last) pause();
      else frame = requestAnimationFrame(advance);
    }
    advance();
  }

  button.onclick = () => (frame === null ? play() : pause());
  slider.addEventListener("input", pause);
}
