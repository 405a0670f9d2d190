layout: {within: {text: S, height: 120mm}}
target: {process: sls}
