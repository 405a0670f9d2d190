"""Tables as people save them → rows of text, and back.

delimited   CSV and TSV text → grids of cells (`code_pages` finds wrongly decoded letters)
workbooks   xlsx → grids of cells (`cell_formats` spells numbers and dates)
headers     finds a grid's header
reader      chooses the grid, and checks its rows
writer      rows → a CSV file whose text stays text in a spreadsheet
"""

from cpipe.reading.tables.model import MOST_ROWS, MOST_TABLE_BYTES, Row, Table, row_place
from cpipe.reading.tables.reader import read_table
from cpipe.reading.tables.writer import table_bytes

__all__ = ["MOST_ROWS", "MOST_TABLE_BYTES", "Row", "Table", "read_table", "row_place", "table_bytes"]
