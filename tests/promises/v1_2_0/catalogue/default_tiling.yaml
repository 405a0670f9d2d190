layout: {tiling: 3-4-6-12, edge: 20mm, size: [120mm, 90mm]}
target: {process: solarfast}
