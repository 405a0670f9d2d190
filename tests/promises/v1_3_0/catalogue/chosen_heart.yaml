layout: {within: {shape: heart, width: 120mm}}
target: {process: laser-cut, material: plywood-3mm}
