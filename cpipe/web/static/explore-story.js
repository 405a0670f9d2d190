// The sentences that say what is happening. Each is a function of {solved, chosen, step, keptCount}.

const NEAR_TIE_DEGREES = 8;

export const TROUBLES = {
  open:
    "The walls no longer close all the way round, so they push the point away for ever and there is no centre. " +
    "Turn a wall back, or press Undo. Nothing is lost.",
  empty:
    "The walls have met or crossed, so there is no room between them for a path. " +
    "Move a wall back, or press Undo. Nothing is lost.",
  unanswered: "cpipe did not answer. Check that it is still running, then move anything to try again. Nothing is lost.",
};

export function welcome() {
  return (
    "Every wall pushes a point away, and at the white centre the pushes balance. " +
    "The objective pulls towards the red arrow. As the walls weaken, the point travels along the central path. " +
    "Drag the arrow, or a numbered wall."
  );
}

export function kleeMinty() {
  return (
    "Walls 5 and 6 cut nothing off, but they are so heavy that the path passes close to every corner of this squashed square. " +
    "Slide μ to follow it. Then make them lighter, and it takes a short cut."
  );
}

export function objective({ solved }) {
  if (solved.isTie) {
    return (
      "A tie! The arrow points straight at a side, so every point of that side is equally good. " +
      "The path ends between its corners. Turn the arrow by one degree and see."
    );
  }
  const isNearTie = solved.scene.walls.some((wall, index) => {
    const turn = Math.abs(wall.angle - solved.scene.objective);
    return !solved.redundant[index] && Math.min(turn, 360 - turn) <= NEAR_TIE_DEGREES;
  });
  if (isNearTie) {
    return (
      "The arrow points almost straight at a side, so one of its corners is only just the best. " +
      "The path turns towards that corner late. Two paths like this make the outline of a leaf."
    );
  }
  return (
    "The arrow is the objective: the way that we want to go. " +
    "The path ends at the corner that lies furthest that way. Try aiming almost straight at a side."
  );
}

export function mu({ solved, step }) {
  if (step === 0) {
    return "With μ infinite, the pull counts for nothing. The point rests at the analytic centre, where the walls' pushes balance.";
  }
  if (step === solved.stops.length - 1) {
    return "With μ at 0, the walls have stopped pushing. The point has reached the optimum: nowhere inside lies further along the arrow.";
  }
  return (
    "The walls' pushes, in blue, exactly cancel the purple pull. A nearer wall pushes harder, " +
    "so a smaller μ lets the point come closer. Of all the points on the gold curve, x(μ) is the furthest along the arrow."
  );
}

export function wall({ solved, chosen }) {
  const name = `Wall ${chosen + 1}`;
  if (solved.redundant[chosen]) {
    return (
      `${name} is redundant: it cuts nothing off. But it still pushes, so the centre moves and the path bends. ` +
      "A path belongs to the walls, not just to the shape. Try more weight."
    );
  }
  return (
    `${name} is a side of the region. Move it, and the pushes balance somewhere else, so the whole path changes. ` +
    "A wall that moves out past the corners becomes redundant."
  );
}

export function weight({ solved, chosen }) {
  const count = solved.scene.walls[chosen].weight;
  if (count === 1) return `Wall ${chosen + 1} counts once, as walls usually do. More weight would push the centre away from it.`;
  return (
    `Wall ${chosen + 1} now pushes like ${count} walls in the same place. ` +
    "The shape is the same and so is the best corner, but the centre is driven away and the path takes another route."
  );
}

export function removed() {
  return "That wall has stopped pushing, so the others find a new balance. Undo brings it back.";
}

export function kept({ keptCount }) {
  if (keptCount === 0) return "No path is kept. Keep as a design takes the red one.";
  const count = keptCount === 1 ? "one path" : `${keptCount} paths`;
  return (
    `You have kept ${count}, in green. A kept path stays as it is, whatever you move next. ` +
    "Keep as a design turns your kept paths into a piece that you can make."
  );
}

export function full() {
  return "That is as many paths as one design takes. Drop one to make room.";
}

export function undone() {
  return "Your last change is undone.";
}
