layout: {tiling: penrose, within: {circle: 100mm}, detail: coarse}
target: {process: laser-etch}
