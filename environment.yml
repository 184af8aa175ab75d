# What `make` needs, for those without root; see docs/install.md.
name: braidfold
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - binutils
  - make
  - pkg-config
  - gsl
  - openblas # with LAPACKE
  - libxml2-devel
  - jansson
  - zlib
  - libiconv
