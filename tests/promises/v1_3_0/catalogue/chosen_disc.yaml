seed: 3
layout: {within: {circle: 150mm}, detail: coarse}
target: {process: solarfast}
