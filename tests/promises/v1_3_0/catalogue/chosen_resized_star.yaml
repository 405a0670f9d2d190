layout: {within: {shape: star, width: 100mm}}
target: {process: laser-cut, material: plywood-6mm}
resize: {width: 300mm}
