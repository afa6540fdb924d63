defaults:
  - _self_
  - backend: local
  - process: null
  - procedure: null
  - experiment: null
  - override hydra/hydra_logging: none
  - override hydra/job_logging: none

study: null               # interval, variance, warmup or selection; null follows the procedure
targets: [mean]           # mean, a quantile's p, or above:X for P(output > X)
restrict_targets: {}      # a procedure's name -> the only targets it is run for
restrict_processes: {}    # a procedure's name -> the only processes it is run on
per_process: {}           # a process's name -> its own targets, precision or absolute_precision
confidence: 0.95
joint: false              # true: the confidence holds for all targets at once
bonferroni: []            # with joint, procedures that take each target alone, not by their jointly
precision: null           # half-length as a fraction of |estimate|
absolute_precision: null  # half-length in the output's units
delta: 1.0                # the indifference zone of a selection study
sweep: {}                 # process or procedure -> a setting -> the values to try
search: {}                # for falsify and tune: process or procedure -> a setting -> [low, high]

replications: 1000
mc_error: {}              # add replications for a standard error, as in mc_error.coverage=0.005
seed: 1
max_observations: 500000000
time_limit: null          # seconds that a procedure may take on one replication
jobs: null                # null: as many as the cores and the memory allow
shard: null               # 2/8 computes the second eighth of the replications; see merge
retry: false              # true: compute the stored rows that failed again
output: null              # null: hydra.run.dir if you set it, or a folder under results/runs/

report: true
published: null           # a file or a list of files with published figures to compare with
require: {}               # promises, such as require.coverage=0.93 or require.published=agrees
tables:
  names: {}               # a procedure's or process's name -> the name to show
  caption: null
  label: null
  columns: null           # the measures to show; null: the study's usual ones
  style: null             # paper: summary.tex as a journal prints it, with no standard errors
  across: null            # procedure, process or a swept setting, to put side by side in the summary

hydra:
  help:
    template: |
      Measures confidence-interval procedures on simulations whose answers are known.

      Start here:
        python -m harness experiment=sqsts_mm1      reproduce the SQSTS table
        python -m harness list                      experiments, processes, procedures
        python -m harness analyze FILE              an interval from your own output

      Build a study:
        python -m harness process=ar1 procedure=[nbm,skart] process.ar1.phi=0.9
        python -m harness experiment=sqsts_mm1 replications=100 targets=[0.5,0.9]
        python -m harness process=mm1 procedure=[nbm,mymodule.Mine]

      Other commands, each with its own --help:
        check [DIR ...]    rerun stored results and fail on a regression
        compare DIR DIR    judge one results folder against another, with no rerun
        report DIR         rebuild tables, figures and report.html from stored rows
        replay DIR         show the steps, or the traceback, of one replication
        merge DIR ...      join the folders of shards into the one named by --output
        conform NAME       put a procedure through the conformance checks
        falsify            search for the process on which a procedure fails most
        tune               search for the cheapest settings that meet require

      --version prints the version.
      Hydra's flags work too: --cfg job, --config-dir DIR, --config-name FILE,
      --multirun, --hydra-help. So do hydra.run.dir, hydra.sweep.dir and hydra/launcher.
      Exit status: 0 fine, 1 regression or unfinished job, 2 bad input, 130 Ctrl-C.

      Settings, each changed with key=value:

      $CONFIG
