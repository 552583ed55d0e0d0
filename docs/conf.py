"""The manual as a site: python -m sphinx -W docs build/site."""

import ntt

project = "ntt"
release = ntt.__version__

extensions = ["myst_parser", "sphinx.ext.autodoc", "numpydoc"]
myst_heading_anchors = 3
smartquotes = False  # a quoted option is code
default_role = "py:obj"  # a name in single backticks is a link, where the reference has it

autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the docstrings say it in words, and the stubs for editors
numpydoc_show_class_members = False
numpydoc_attributes_as_param_list = True
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_title = f"ntt {release}"
html_show_copyright = False
html_show_sourcelink = False
