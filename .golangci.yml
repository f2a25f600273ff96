version: "2"
run:
  build-tags: [ns2, slurm, chromium, python, sumo, toolchain]
linters:
  default: standard
  enable: [depguard, errorlint, misspell, unconvert, unparam]
  exclusions:
    presets: [std-error-handling]
    rules:
      # It cannot see calls through a generic interface, which these two files implement.
      - {linters: [unused], path: '^lp/(channels|rehearsal)\.go$'}
  settings:
    misspell:
      locale: ""
    depguard:
      # Of this module, a layer may import only what its rule allows. Tests may import anything.
      rules:
        kernel:
          files: ["${base-path}/kernel/**", "!$test"]
          list-mode: lax
          deny: &ours [{pkg: github.com/terminode-sim/terminode, desc: "see the table of packages in docs/architecture.md"}]
          allow:
            - github.com/terminode-sim/terminode/internal/base/prefetch
        spatial:
          files: ["${base-path}/spatial/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/internal/base/prefetch
            - github.com/terminode-sim/terminode/internal/base/portable
            - github.com/terminode-sim/terminode/internal/base/torus
        lp:
          files: ["${base-path}/lp/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/internal/base/prefetch
        mobility:
          files: ["${base-path}/mobility/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/mobility
            - github.com/terminode-sim/terminode/internal/base/portable
            - github.com/terminode-sim/terminode/internal/base/problem
            - github.com/terminode-sim/terminode/internal/base/textfile
            - github.com/terminode-sim/terminode/internal/base/units
        phy:
          files: ["${base-path}/phy/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/internal/base/prefetch
            - github.com/terminode-sim/terminode/internal/base/portable
            - github.com/terminode-sim/terminode/internal/base/torus
            - github.com/terminode-sim/terminode/internal/model/tracks
        mac:
          files: ["${base-path}/mac/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/phy
            - github.com/terminode-sim/terminode/internal/base/packet
            - github.com/terminode-sim/terminode/internal/base/prefetch
            - github.com/terminode-sim/terminode/internal/model/tracks
        protocols:
          files: ["${base-path}/protocols/**", "!$test", "!${base-path}/protocols/internal/looptest/**"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/protocols$
            - github.com/terminode-sim/terminode/protocols/internal/
            - github.com/terminode-sim/terminode/internal/base/packet
            - github.com/terminode-sim/terminode/internal/base/prefetch
            - github.com/terminode-sim/terminode/internal/base/portable
        export:
          files: ["${base-path}/export/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
        helpers:
          files: ["${base-path}/internal/base/packet/**", "${base-path}/internal/base/portable/**", "${base-path}/internal/base/prefetch/**", "${base-path}/internal/base/problem/**", "${base-path}/internal/base/textfile/**", "${base-path}/internal/base/torus/**", "${base-path}/internal/model/tracks/**", "${base-path}/internal/base/units/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/mobility$
            - github.com/terminode-sim/terminode/phy
            - github.com/terminode-sim/terminode/internal/base/portable
            - github.com/terminode-sim/terminode/internal/base/prefetch
            - github.com/terminode-sim/terminode/internal/base/problem
            - github.com/terminode-sim/terminode/internal/base/torus
            - github.com/terminode-sim/terminode/internal/base/units
        internal:
          files: ["${base-path}/internal/**", "!$test"]
          list-mode: lax
          deny: [{pkg: github.com/terminode-sim/terminode$, desc: "the root package stands above internal"}]
        cmd:
          files: ["${base-path}/cmd/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode$
formatters:
  enable: [gofmt]
