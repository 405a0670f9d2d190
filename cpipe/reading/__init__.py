"""Bytes → located, typed values, areas, tables and pictures. Knows nothing of layouts or processes.

A design file goes through these modules in turn:

    files/encodings   bytes → tidy text
    yaml/tree         text → located nodes
    yaml/overrides    settings from outside the file, laid over the nodes
    yaml/convert      nodes → plain values, as the schema directs, with `scalars` for single values
    section           gives readers the values, and records which were used

`document` gathers places and problems on the way. `files/named_files` fetches the files that a design names, and
`drawings`, `fonts`, `pictures` and `tables` each read one kind.
"""
