layout: {polygon: 7, edge: 60mm}
paths: auto
target: {process: fdm}
