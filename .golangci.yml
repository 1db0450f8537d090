version: "2"
run:
  tests: true
  allow-parallel-runners: true
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - misspell
    - nolintlint
    - revive
    - unconvert
  settings:
    depguard:
      # Imports point one way: input, run, analysis, report, cli. No stage imports a later one.
      rules:
        input:
          files:
            - "${config-path}/internal/input/**"
          deny:
            - {pkg: github.com/schedbench/schedbench/internal/run, desc: it is a later stage}
            - {pkg: github.com/schedbench/schedbench/internal/analysis, desc: it is a later stage}
            - {pkg: github.com/schedbench/schedbench/internal/report, desc: it is a later stage}
            - {pkg: github.com/schedbench/schedbench/internal/cli, desc: it is a later stage}
        run:
          files:
            - "${config-path}/internal/run/**"
          deny:
            - {pkg: github.com/schedbench/schedbench/internal/analysis, desc: it is a later stage}
            - {pkg: github.com/schedbench/schedbench/internal/report, desc: it is a later stage}
            - {pkg: github.com/schedbench/schedbench/internal/cli, desc: it is a later stage}
        analysis:
          files:
            - "${config-path}/internal/analysis/**"
          deny:
            - {pkg: github.com/schedbench/schedbench/internal/report, desc: it is a later stage}
            - {pkg: github.com/schedbench/schedbench/internal/cli, desc: it is a later stage}
        report:
          files:
            - "${config-path}/internal/report/**"
          deny:
            - {pkg: github.com/schedbench/schedbench/internal/cli, desc: it is a later stage}
        # Any other package serves several stages, so it imports none. The root, cmd and tools stand above them.
        shared:
          files:
            - "${config-path}/internal/**"
            - "${config-path}/configs/**"
            - "${config-path}/generators/**"
            - "${config-path}/problems/**"
            - "${config-path}/results/**"
            - "${config-path}/solvers/**"
            - "!${config-path}/internal/input/**"
            - "!${config-path}/internal/run/**"
            - "!${config-path}/internal/analysis/**"
            - "!${config-path}/internal/report/**"
            - "!${config-path}/internal/cli/**"
            - "!${config-path}/internal/tools/**"
            - "!$test"
          deny:
            - {pkg: github.com/schedbench/schedbench/internal/input, desc: it is a stage}
            - {pkg: github.com/schedbench/schedbench/internal/run, desc: it is a stage}
            - {pkg: github.com/schedbench/schedbench/internal/analysis, desc: it is a stage}
            - {pkg: github.com/schedbench/schedbench/internal/report, desc: it is a stage}
            - {pkg: github.com/schedbench/schedbench/internal/cli, desc: it is a stage}
        # Among the public packages too: generators, solvers, results.
        generators:
          files:
            - "${config-path}/generators/**"
            - "!$test"
          deny:
            - {pkg: github.com/schedbench/schedbench/solvers, desc: it is a later stage}
            - {pkg: github.com/schedbench/schedbench/results, desc: it is a later stage}
        solvers:
          files:
            - "${config-path}/solvers/**"
            - "!$test"
          deny:
            - {pkg: github.com/schedbench/schedbench/internal/worktime, desc: solvers share no code with the checker}
            - {pkg: github.com/schedbench/schedbench/results, desc: it is a later stage}
            - {pkg: github.com/schedbench/schedbench/configs, desc: no solver sees a published value}
        # The checker shares no code with solvers, not even through a package that it imports.
        checker:
          list-mode: strict
          files:
            - "${config-path}/problems/**"
            - "${config-path}/internal/instance/schema/*"
            - "${config-path}/internal/worktime/*"
            - "!$test"
          allow:
            - $gostd
            - github.com/schedbench/schedbench/internal/instance/schema$
            - github.com/schedbench/schedbench/internal/worktime$
        certificate:
          list-mode: strict
          files:
            - "${config-path}/internal/certificate/**"
            - "!$test"
          allow:
            - $gostd
            - github.com/schedbench/schedbench/problems$
    errcheck:
      exclude-functions:
        # Messages to a terminal, or writes to a buffer whose Flush is checked.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    misspell:
      # Column headers in Spanish and French.
      ignore-rules: [liberacion, predecesor, predecesores, predecessores, predecessora, predecesora, preparacion, quantite]
    nolintlint:
      require-explanation: true
      require-specific: true
formatters:
  enable:
    - gofmt
