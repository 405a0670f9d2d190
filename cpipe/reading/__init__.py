"""Bytes → located, typed values; errors; edits that keep comments. Knows nothing of art.

A file goes through these modules in turn:

    encodings   bytes → tidy text
    tree        text → located nodes (`syntax` words the errors)
    overrides   settings from outside the file, laid over the nodes
    convert     nodes → plain values, as `schema` directs (with `scalars`, `commas` and `violations`)
    section     hands the values out, and records which were used

`document` gathers places and problems on the way. `named_files` reads the files that a design names;
`tables` makes rows of one, whose cells `cell_text` tidies and `templates` puts into values.
`editing` changes the text itself.
"""
