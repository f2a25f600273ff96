version: "2"
run:
  build-tags: [ns2, slurm, chromium, python, toolchain]
linters:
  default: standard
  enable: [errorlint, misspell, unconvert, unparam]
  exclusions:
    presets: [std-error-handling]
  settings:
    misspell:
      locale: ""
formatters:
  enable: [gofmt]
