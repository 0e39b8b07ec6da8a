- id: pairofcleats-check
  name: pairofcleats check
  description: Fails a commit that breaks the public API, an import or the index.
  entry: pairofcleats check --staged
  language: python
  pass_filenames: false
  always_run: true
  stages: [pre-commit]
