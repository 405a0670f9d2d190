layout: {tiling: 3.12.12, within: {shape: egg, height: 200mm}, detail: fine}
target: {process: laser-cut, material: paper}
