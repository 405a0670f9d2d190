"""Random but ordinary designs, built and then judged by the files that a machine would get.

    designs, layouts, options   what is tried; a new feature adds its lines there
    forms                       whole designs of lamps, boxes and stacks
    limits, readers, oracle     what is right; these import nothing from cpipe
    trial                       builds one design, and sets its faults against its findings

Run `python -m tests.soak --help`.
"""
