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
- id: fy-lint
  name: fy-lint
  description: Check the style of YAML files by the yamllint configuration.
  entry: fy-tool --lint
  language: python
  types: [yaml]
- id: fy-lint-fix
  name: fy-lint --fix
  description: Mend the problems of style that can be mended safely, and report the rest.
  entry: fy-tool --lint --fix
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
