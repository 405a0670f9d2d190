layout: {size: a6, detail: coarse}
target: {process: plotter}
