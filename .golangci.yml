version: "2"
run:
  build-tags: [ns2, ns3, slurm, chromium, python, sumo, toolchain]
linters:
  default: standard
  enable: [depguard, errorlint, misspell, unconvert, unparam]
  exclusions:
    presets: [std-error-handling]
    rules:
      # It cannot see calls through a generic interface, which these files implement.
      - {linters: [unused], path: '^lp/(channels|rehearsal|threads)\.go$'}
  settings:
    misspell:
      locale: ""
    depguard:
      # Of this module, a layer may import only what its rule allows. Tests may import anything.
      rules:
        base:
          files: ["${base-path}/internal/base/**", "!$test"]
          list-mode: lax
          deny: &ours [{pkg: github.com/terminode-sim/terminode, desc: "imports only go down; see the floors in docs/architecture.md"}]
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/internal/base/
        kernel:
          files: ["${base-path}/kernel/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/internal/base/prefetch
        spatial:
          files: ["${base-path}/spatial/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/internal/base/
        lp:
          files: ["${base-path}/lp/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/internal/base/
        mobility:
          files: ["${base-path}/mobility/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/mobility
            - github.com/terminode-sim/terminode/internal/base/
        model:
          files: ["${base-path}/internal/model/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/mobility$
            - github.com/terminode-sim/terminode/phy
            - github.com/terminode-sim/terminode/internal/model/
            - github.com/terminode-sim/terminode/internal/base/
        phy:
          files: ["${base-path}/phy/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/internal/model/
            - github.com/terminode-sim/terminode/internal/base/
        mac:
          files: ["${base-path}/mac/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/phy
            - github.com/terminode-sim/terminode/internal/model/
            - github.com/terminode-sim/terminode/internal/base/
        protocols:
          files: ["${base-path}/protocols/**", "!${base-path}/protocols/internal/looptest/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/protocols$
            - github.com/terminode-sim/terminode/protocols/internal/
            - github.com/terminode-sim/terminode/internal/model/hello
            - github.com/terminode-sim/terminode/internal/base/dump
            - github.com/terminode-sim/terminode/internal/base/packet
            - github.com/terminode-sim/terminode/internal/base/portable
            - github.com/terminode-sim/terminode/internal/base/prefetch
        export:
          files: ["${base-path}/export/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/internal/base/
        engine:
          files: ["${base-path}/internal/engine/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/internal/engine/
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/lp
            - github.com/terminode-sim/terminode/mobility
            - github.com/terminode-sim/terminode/phy
            - github.com/terminode-sim/terminode/mac
            - github.com/terminode-sim/terminode/protocols
            - github.com/terminode-sim/terminode/export
            - github.com/terminode-sim/terminode/internal/model/
            - github.com/terminode-sim/terminode/internal/base/
        app:
          files: ["${base-path}/internal/app/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/internal/
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/lp
            - github.com/terminode-sim/terminode/mobility
            - github.com/terminode-sim/terminode/phy
            - github.com/terminode-sim/terminode/mac
            - github.com/terminode-sim/terminode/protocols
            - github.com/terminode-sim/terminode/export
        cmd:
          files: ["${base-path}/cmd/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode$
formatters:
  enable: [gofmt]
