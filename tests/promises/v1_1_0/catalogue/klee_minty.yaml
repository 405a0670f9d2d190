# yaml-language-server: $schema=../schemas/design.schema.json
# Eight Klee-Minty squares. The last two rows cut nothing off, but their weights drive the first path past every corner.
layout:
  group:
    - layout:
        region:
          A: [[1, 0], [-1, 0], [-0.4, 1], [-0.4, -1], [1, 0], [0, 1]]
          b: [1, -0.2, 0, 0, 1.2, 0.6]
          weight: [1, 1, 1, 1, 100, 2000]
        scale: 85mm
      repeat: 8
paths: {objectives: [[0, 1], [1, 37], [1, 32], [1, 28], [1, 25], [1, 21], [1, 18], [1, 14], [1, 11], [1, 8]]}
stroke: {width: 0.6mm}
target: {process: poster, colour: ["#ffe29a", "#ffab5e", "#f0648c", "#6fa8ff"], background: "#111a33", bed: a4}
