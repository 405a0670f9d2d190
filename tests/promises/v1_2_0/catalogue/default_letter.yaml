seed: 7
layout: {cells: 10, within: {text: B, height: 150mm}}
target: {process: fdm}
