layout: {tiling: penrose, edge: 20mm, within: {circle: 100mm}}
target: {process: laser-etch}
