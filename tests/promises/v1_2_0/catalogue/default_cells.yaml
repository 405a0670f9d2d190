layout: {cells: 12, within: {shape: heart, width: 120mm}}
target: {process: laser-cut}
