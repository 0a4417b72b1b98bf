"""Sphinx's settings for the manual as a site. `make docs` builds it."""

import sys
from pathlib import Path

import pgr_rs

sys.path.insert(0, str(Path(__file__).parent / "_sphinx"))

project = "pgr-rs"
release = pgr_rs.__version__
extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.napoleon", "navigation", "tutorials"]
# The sources are read from the repository's root, so that links to the README hold.
root_doc = "docs/index"
include_patterns = ["README.md", "docs/**.md", "docs/*.rst"]
exclude_patterns = [".*", "**/.*", "site", "target"]

myst_heading_anchors = 6
# It would turn a flag's two hyphens into a dash.
smartquotes = False

default_role = "code"
autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_google_docstring = False
# The types in docstrings are words, such as "one value or several", so they are not linked.
napoleon_use_param = False
napoleon_custom_sections = [("Attributes", "params_style")]
napoleon_use_rtype = False

nb_execution_mode = "force"
nb_execution_in_temp = True
nb_execution_timeout = 300
nb_execution_show_tb = True
# A warning in a tutorial fails the build.
nb_output_stderr = "warn"
nb_merge_streams = True
# By default a page with a widget loads scripts from the internet.
nb_ipywidgets_js = {}

html_theme = "furo"
html_title = f"pgr-rs {release}"
html_static_path = ["_sphinx/site.css"]
html_extra_path = ["_sphinx/index.html"]
html_css_files = ["site.css"]
html_copy_source = False
html_show_copyright = False
