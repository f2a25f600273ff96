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
            - github.com/terminode-sim/terminode/internal/prefetch
        spatial:
          files: ["${base-path}/spatial/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/internal/prefetch
            - github.com/terminode-sim/terminode/internal/portable
            - github.com/terminode-sim/terminode/internal/torus
        lp:
          files: ["${base-path}/lp/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/internal/prefetch
        mobility:
          files: ["${base-path}/mobility/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/mobility
            - github.com/terminode-sim/terminode/internal/portable
            - github.com/terminode-sim/terminode/internal/problem
            - github.com/terminode-sim/terminode/internal/textfile
            - github.com/terminode-sim/terminode/internal/units
        phy:
          files: ["${base-path}/phy/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/internal/prefetch
            - github.com/terminode-sim/terminode/internal/portable
            - github.com/terminode-sim/terminode/internal/torus
            - github.com/terminode-sim/terminode/internal/tracks
        mac:
          files: ["${base-path}/mac/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/phy
            - github.com/terminode-sim/terminode/internal/packet
            - github.com/terminode-sim/terminode/internal/prefetch
            - github.com/terminode-sim/terminode/internal/tracks
        protocols:
          files: ["${base-path}/protocols/**", "!$test", "!${base-path}/protocols/internal/looptest/**"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/protocols$
            - github.com/terminode-sim/terminode/protocols/internal/
            - github.com/terminode-sim/terminode/internal/packet
            - github.com/terminode-sim/terminode/internal/prefetch
            - github.com/terminode-sim/terminode/internal/portable
        export:
          files: ["${base-path}/export/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
        helpers:
          files: ["${base-path}/internal/packet/**", "${base-path}/internal/portable/**", "${base-path}/internal/prefetch/**", "${base-path}/internal/problem/**", "${base-path}/internal/textfile/**", "${base-path}/internal/torus/**", "${base-path}/internal/tracks/**", "${base-path}/internal/units/**", "!$test"]
          list-mode: lax
          deny: *ours
          allow:
            - github.com/terminode-sim/terminode/kernel
            - github.com/terminode-sim/terminode/spatial
            - github.com/terminode-sim/terminode/mobility$
            - github.com/terminode-sim/terminode/phy
            - github.com/terminode-sim/terminode/internal/portable
            - github.com/terminode-sim/terminode/internal/prefetch
            - github.com/terminode-sim/terminode/internal/problem
            - github.com/terminode-sim/terminode/internal/torus
            - github.com/terminode-sim/terminode/internal/units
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
