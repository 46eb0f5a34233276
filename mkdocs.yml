site_name: proxikit
site_description: Clustering and scaling from dissimilarities, in Python
strict: true
# The built pages then open straight from the disk.
use_directory_urls: false
exclude_docs: |
  *.py*
  *.txt

validation:
  omitted_files: warn
  absolute_links: warn
  unrecognized_links: warn
  anchors: warn

theme:
  name: material
  font: false # Otherwise each page fetches fonts from the network.
  palette: {primary: blue grey}
  features: [content.code.copy, navigation.footer]
extra_css: [style.css]

markdown_extensions:
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {permalink: true, toc_depth: 2}

hooks: [docs/api/pages.py]

plugins:
  - search
  - mkdocstrings:
      handlers:
        python:
          paths: [src]
          options:
            docstring_style: null
            extensions: [docs/api/numpydoc_as_written.py]
            filters: ["!^_"]
            inherited_members: true
            separate_signature: true
            show_bases: false
            show_root_toc_entry: false
            show_source: false

nav:
  - Overview: index.md
  - A first analysis: first-analysis.md
  - Choosing a method: choosing.md
  - Methods:
      - COSA: methods/cosa.md
      - Sparse clustering: methods/sparcl.md
      - PAM and mixed tables: methods/cluster.md
      - k-medoids: methods/kmedoids.md
      - Trees and k-means: methods/hierarchical.md
      - Projection pursuit: methods/pursuit.md
      - Judging groups: methods/assess.md
      - Scaling (MDS, NMDS): methods/scaling.md
      - Judging a map: methods/scaling-checks.md
      - Unfolding preferences: methods/unfolding.md
      - Individual differences and constraints: methods/three-way.md
      - Curved data: methods/curvilinear.md
      - COPS: methods/cops.md
      - STOPS: methods/stops.md
      - Tall tables: methods/large.md
  - Data: data.md
  - Containers and metrics: metrics.md
  - Specs and commands: specs.md
  - Workflows: workflows.md
  - scikit-learn estimators: estimators.md
  - For R users: from-r.md
  - Differences from R: differences.md
  - Porting an R script: porting.md
  - What is built: r-exports.md
  - Parity with R: parity.md
  - Published figures: published.md
  - Performance: performance.md
  - Architecture: architecture.md
