# `make docs` builds the site. The pages are plain Markdown that a code host shows too.
site_name: armijo
site_description: Minimizes a smooth function of many variables
strict: true
use_directory_urls: false
exclude_docs: /site/*.py
hooks:
  - docs/site/offline_search.py
  - docs/site/docstrings.py
  - docs/site/linked_sources.py
not_in_nav: /source/

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

nav:
  - Home: index.md
  - Tutorials:
      - A likelihood fit: tutorials/likelihood-fit.md
      - Many fits: tutorials/many-fits.md
      - A large problem: tutorials/large-problem.md
  - How-to:
      - python.md
      - least-squares.md
      - constraints.md
      - python-advanced.md
      - errors.md
      - scipy.md
      - many.md
      - pytorch.md
      - choosing.md
      - failures.md
      - checkpoints.md
      - mpi.md
      - upgrading.md
  - Reference:
      - python-reference.md
      - c.md
      - fortran.md
      - matlab.md
      - go.md
      - options.md
      - statuses.md
      - platforms.md
      - glossary.md
  - Background:
      - method.md
      - paper.md
      - intervals.md
      - benchmarks.md
      - architecture.md
      - contributing.md

theme:
  name: material
  font: false # web fonts come from another host
  icon:
    logo: material/chart-bell-curve
  features:
    - content.code.copy
    - navigation.footer
    - navigation.sections
    - search.highlight
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
extra_css:
  - site/style.css

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - tables
  - toc:
      permalink: true
      toc_depth: 3
      slugify: !!python/object/apply:pymdownx.slugs.slugify { kwds: { case: lower } } # as on a code host

plugins:
  - search:
      separator: '[\s\-.,:;=()\[\]"]+' # so that names in code are found
  - offline
  - mkdocstrings:
      handlers:
        python:
          paths: [bindings/python]
          options:
            docstring_style: numpy
            docstring_section_style: list
            docstring_options:
              warn_missing_types: false
            filters: ["!^_"]
            heading_level: 3
            members_order: source
            merge_init_into_class: true
            separate_signature: true
            line_length: 80
            show_bases: false
            show_labels: false
            show_root_heading: true
            show_root_full_path: false
            show_source: false
