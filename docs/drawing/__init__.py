"""The code that draws the manual's pictures. docs/pictures.md says how a page asks for one."""
