layout: {within: {shape: drop, height: 40mm}}
target: {process: fdm, loop: true}
