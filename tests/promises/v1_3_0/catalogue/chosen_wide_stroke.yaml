layout: {tiling: hexagonal, size: a5}
stroke: {width: 2mm}
target: {process: poster}
