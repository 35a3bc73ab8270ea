"""Sphinx's settings, apart from those that `sphinx_site` works out for each build."""

from fdp import __version__

project = "fdp"
release = __version__
author = "the fdp developers"
language = "en"

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "fdp_book.publish.extension",
]
suppress_warnings = ["misc.highlighting_failure"]  # Pygments knows no CSV

myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_dmath_allow_labels = False
myst_all_links_external = True  # `extension` resolves them, and `deadlinks` checks them
nb_execution_mode = "off"
nb_render_markdown_format = "myst"
nb_render_text_lexer = "none"
nb_code_prompt_show = "Show the code"
nb_code_prompt_hide = "Hide the code"

default_role = "code"
trim_doctest_flags = False  # an example that is skipped says so
autodoc_default_options = {"members": True, "member-order": "bysource"}
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented"
autodoc_preserve_defaults = True
autosummary_generate = False
napoleon_google_docstring = False
napoleon_use_ivar = True
maximum_signature_line_length = 80
toc_object_entries_show_parents = "hide"

mathjax_path = "mathjax/tex-chtml-full.js"  # this one needs no further script
mathjax_config_path = "_static/formulas.js"
myst_update_mathjax = False

html_theme = "sphinx_book_theme"
html_title = "Online food delivery"
html_static_path = ["_static"]
html_css_files = ["site.css"]
html_js_files = [("site.js", {"defer": "defer"})]
html_favicon = "_static/icon.svg"
html_copy_source = False
html_show_copyright = False
html_domain_indices = False
html_context = {"default_mode": "auto"}
html_theme_options = {
    "navbar_persistent": [],  # the sidebar has the search already
    "use_fullscreen_button": False,
    "use_download_button": False,
    "footer_content_items": ["extra-footer.html"],
    "extra_footer": f"fdp {__version__} is independent of the preprint's authors. MIT licence.",
}
