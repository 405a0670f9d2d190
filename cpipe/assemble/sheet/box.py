"""A box's pieces, which are made as those of any form of flat panels."""

from cpipe.assemble.sheet.panelled import panelled_body

box_body = panelled_body
