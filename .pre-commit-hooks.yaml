- id: fy-fmt
  name: fy-fmt
  description: Tidy the white space of YAML files.
  entry: fy-tool --fmt --in-place
  language: python
  types: [yaml]
- id: fy-fmt-check
  name: fy-fmt --check
  description: Show the white space that fy-fmt would change, and change nothing.
  entry: fy-tool --fmt --check --show-diff
  language: python
  types: [yaml]
- id: fy-validate
  name: fy-validate
  description: Check that YAML files parse, and fit the schemas that they or the arguments name.
  entry: fy-tool --validate
  language: python
  types: [yaml]
  # One process compiles each schema once, and uses all cores itself.
  require_serial: true
