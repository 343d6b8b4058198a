project:
  type: website
  output-dir: _docs
  resources:
    - images
    - search.js
    - thumbnails

format:
  html:
    theme: cosmo
    css: site.css
    toc: true
    from: markdown-smart  # Quotes and dashes stay as they are typed, so that they can be pasted.

website:
  title: pe_uncertainty
  search: true
  page-navigation: true
  sidebar:
    style: docked
    search: true
    collapse-level: 1
    # Every notebook is listed here, or `make docs` fails. It writes api/index.qmd itself.
    contents:
      - section: Start
        contents:
          - index.ipynb
          - install.ipynb
          - tasks.ipynb
          - gallery.ipynb
          - citing.ipynb
      - section: Tutorials
        contents:
          - tutorials/first_five_minutes.ipynb
          - tutorials/your_own_eeg.ipynb
          - tutorials/group_study.ipynb
          - tutorials/bands_and_cleaning.ipynb
          - tutorials/eeg_pitfalls.ipynb
          - tutorials/epilepsy.ipynb
          - tutorials/connectivity.ipynb
          - tutorials/sleep_stages.ipynb
          - tutorials/event_related.ipynb
          - tutorials/when_did_it_change.ipynb
          - tutorials/choosing_parameters.ipynb
          - tutorials/short_series_and_change.ipynb
          - tutorials/deterministic_or_stochastic.ipynb
          - tutorials/beyond_the_spectrum.ipynb
          - tutorials/dated_series.ipynb
          - tutorials/avalanches.ipynb
          - tutorials/cohort_on_dask.ipynb
          - tutorials/coming_from_other_packages.ipynb
      - section: Guide
        contents:
          - conventions.ipynb
          - glossary.ipynb
          - command.ipynb
          - calibration.ipynb
          - speed.ipynb
          - upgrading.ipynb
          - contributing.ipynb
      - section: Course
        contents:
          - course/index.ipynb
          - course/random_numbers.ipynb
          - course/drawing.ipynb
          - course/monte_carlo.ipynb
          - course/bootstrap.ipynb
          - course/better_intervals.ipynb
          - course/bootstrap_tests.ipynb
          - course/permutation_tests.ipynb
          - course/dependent_data.ipynb
          - course/heavy_tails.ipynb
          - course/eeg_project.ipynb
          - course/regression.ipynb
          - course/several_groups.ipynb
      - section: Reference
        contents:
          - api/index.qmd
          - section: Patterns and measures
            contents:
              - api/ordinal/patterns.ipynb
              - api/ordinal/shannon.ipynb
              - api/ordinal/measures.ipynb
              - api/ordinal/network.ipynb
              - api/inference/markov.ipynb
              - api/inference/plane.ipynb
          - section: Intervals
            contents:
              - api/inference/interval.ipynb
              - api/inference/measure.ipynb
              - api/inference/pooling.ipynb
              - api/inference/scan.ipynb
              - api/inference/tables.ipynb
              - api/inference/transformer.ipynb
              - api/inference/design.ipynb
              - api/ordinal/markers.ipynb
              - api/inference/rolling.ipynb
              - api/inference/posterior.ipynb
              - api/inference/dirichlet.ipynb
              - api/inference/nsb.ipynb
              - api/inference/large_sample.ipynb
          - section: Tests
            contents:
              - api/inference/comparison.ipynb
              - api/inference/pairs.ipynb
              - api/inference/stationarity.ipynb
              - api/inference/change.ipynb
              - api/inference/independence.ipynb
              - api/inference/irreversibility.ipynb
              - api/inference/spectral.ipynb
              - api/dependence/pairwise.ipynb
          - section: Surrogates
            contents:
              - api/surrogates/making.ipynb
              - api/surrogates/testing.ipynb
              - api/surrogates/classify.ipynb
              - api/surrogates/controls.ipynb
              - api/surrogates/peaks.ipynb
              - api/surrogates/lyapunov.ipynb
              - api/surrogates/moments.ipynb
              - api/surrogates/dimension.ipynb
              - api/surrogates/iterated.ipynb
          - section: EEG
            contents:
              - api/eeg/channels.ipynb
              - api/eeg/contrasts.ipynb
              - api/eeg/tables.ipynb
              - api/eeg/long_table.ipynb
              - api/eeg/timecourse.ipynb
              - api/eeg/events.ipynb
              - api/eeg/onsets.ipynb
              - api/eeg/links.ipynb
              - api/eeg/network.ipynb
              - api/eeg/applying.ipynb
              - api/eeg/applied.ipynb
              - api/eeg/cohorts.ipynb
              - api/eeg/groups.ipynb
              - api/eeg/flags.ipynb
          - section: Resampling
            contents:
              - api/resampling/bootstrapping.ipynb
              - api/resampling/blocks.ipynb
              - api/resampling/leave_one_out.ipynb
              - api/resampling/pooling.ipynb
              - api/resampling/permuting.ipynb
              - api/resampling/means.ipynb
              - api/resampling/stable.ipynb
              - api/resampling/tails.ipynb
              - api/resampling/avalanches.ipynb
              - api/resampling/coupling.ipynb
              - api/resampling/samplers.ipynb
              - api/resampling/generators.ipynb
              - api/resampling/textbook.ipynb
          - section: Simulation
            contents:
              - api/simulate/noise.ipynb
              - api/simulate/rhythm.ipynb
              - api/simulate/maps.ipynb
              - api/simulate/flows.ipynb
              - api/simulate/volatility.ipynb
              - api/simulate/coupled.ipynb
              - api/simulate/calibration.ipynb
              - api/simulate/hard_cases.ipynb
          - section: Files and data sets
            contents:
              - api/io/readers.ipynb
              - api/io/datasets.ipynb
          - section: Explorers
            contents:
              - api/widgets/explorer.ipynb
              - api/widgets/sliding.ipynb
              - api/widgets/side_by_side.ipynb
              - api/widgets/repeats.ipynb
              - api/widgets/priors.ipynb
              - api/widgets/nulls.ipynb
              - api/widgets/coupled.ipynb
              - api/widgets/tails.ipynb
              - api/widgets/resamples.ipynb
              - api/widgets/recording.ipynb
              - api/widgets/lattice.ipynb
              - api/widgets/darts.ipynb
              - api/widgets/averages.ipynb
              - api/widgets/skewed.ipynb
              - api/widgets/pvalues.ipynb
      - section: Papers
        contents:
          - papers/traversaro_redelico.ipynb
          - papers/little_toomey_kane.ipynb
          - papers/hirata_shiro_amigo.ipynb
          - papers/hirata_exchange_rates.ipynb
          - papers/das_denker_levina_tabacu.ipynb
          - papers/hirata_level_and_power.ipynb
      - section: Internals
        contents:
          - section: From samples to sums
            contents:
              - api/ordinal/catalogue.ipynb
              - api/ordinal/formulas.ipynb
              - api/ordinal/weights.ipynb
              - api/ordinal/windows.ipynb
              - api/ordinal/pieces.ipynb
              - api/ordinal/kernels.ipynb
              - api/ordinal/ties.ipynb
              - api/ordinal/encoding.ipynb
              - api/ordinal/counting.ipynb
              - api/ordinal/survey.ipynb
              - api/ordinal/quality.ipynb
          - section: From sums to estimates
            contents:
              - api/inference/groupings/estimator.ipynb
              - api/inference/groupings/whole.ipynb
              - api/inference/groupings/paired.ipynb
              - api/inference/groupings/frames.ipynb
              - api/inference/groupings/frame_sums.ipynb
              - api/inference/groupings/coded.ipynb
              - api/inference/groupings/parts.ipynb
              - api/inference/groupings/batches.ipynb
              - api/inference/groupings/latencies.ipynb
              - api/inference/groupings/averages.ipynb
              - api/inference/groupings/pieces.ipynb
              - api/inference/features.ipynb
              - api/inference/long_frames.ipynb
              - api/inference/long_table.ipynb
              - api/inference/designs/study.ipynb
              - api/inference/designs/effects.ipynb
              - api/inference/designs/sizes.ipynb
              - api/inference/designs/testing.ipynb
              - api/inference/simultaneous.ipynb
          - section: Change points
            contents:
              - api/inference/changes/states.ipynb
              - api/inference/changes/gains.ipynb
              - api/inference/changes/shuffling.ipynb
              - api/inference/changes/placing.ipynb
              - api/inference/changes/search.ipynb
          - section: Connectivity
            contents:
              - api/dependence/estimation.ipynb
              - api/dependence/options.ipynb
              - api/dependence/symbols.ipynb
              - api/dependence/joint.ipynb
              - api/dependence/bits.ipynb
              - api/dependence/measures.ipynb
              - api/dependence/intervals.ipynb
              - api/dependence/nulls.ipynb
          - section: Interval methods
            contents:
              - api/inference/methods/registry.ipynb
              - api/inference/methods/adaptive.ipynb
              - api/inference/methods/scale_free.ipynb
              - api/inference/methods/interleaved.ipynb
              - api/inference/methods/rotations.ipynb
              - api/inference/methods/calibrated.ipynb
              - api/inference/methods/jackknife.ipynb
              - api/inference/methods/markov.ipynb
              - api/inference/methods/block.ipynb
              - api/inference/methods/asymptotic.ipynb
              - api/inference/methods/bayes.ipynb
              - api/inference/methods/long_run_variance.ipynb
              - api/inference/methods/sign_flips.ipynb
              - api/inference/methods/gaussian.ipynb
              - api/inference/methods/block_length.ipynb
              - api/inference/methods/dirichlet_moments.ipynb
              - api/inference/methods/estimates.ipynb
          - section: Kinds of surrogate
            contents:
              - api/surrogates/kinds/entropy_preserving.ipynb
              - api/surrogates/kinds/fourier.ipynb
              - api/surrogates/kinds/iterated.ipynb
              - api/surrogates/kinds/autoregressive.ipynb
              - api/surrogates/kinds/pseudo_periodic.ipynb
              - api/surrogates/kinds/cycles.ipynb
              - api/surrogates/kinds/ordinal_markov.ipynb
              - api/surrogates/kinds/annealing.ipynb
              - api/surrogates/kinds/swaps.ipynb
              - api/surrogates/kinds/pattern_inequalities.ipynb
              - api/surrogates/methods.ipynb
              - api/surrogates/series.ipynb
              - api/surrogates/statistics.ipynb
          - section: The samples of a recording
            contents:
              - api/eeg/source/keywords.ipynb
              - api/eeg/source/options.ipynb
              - api/eeg/source/signals.ipynb
              - api/eeg/source/selection.ipynb
              - api/eeg/source/channels.ipynb
              - api/eeg/source/reading.ipynb
              - api/eeg/source/annotations.ipynb
              - api/eeg/source/hypnograms.ipynb
              - api/eeg/source/coverage.ipynb
              - api/eeg/source/offsets.ipynb
              - api/eeg/source/stretches.ipynb
              - api/eeg/source/conditions.ipynb
              - api/eeg/source/split_by.ipynb
              - api/eeg/source/filtering.ipynb
              - api/eeg/source/convolution.ipynb
              - api/eeg/source/low_pass.ipynb
              - api/eeg/source/artefacts.ipynb
              - api/eeg/source/survey.ipynb
          - section: Statistics and figures of a recording
            contents:
              - api/eeg/stats/estimation.ipynb
              - api/eeg/stats/frames.ipynb
              - api/eeg/stats/trials.ipynb
              - api/eeg/stats/adjacency.ipynb
              - api/eeg/stats/blocks.ipynb
              - api/eeg/display/maps.ipynb
              - api/eeg/display/curves.ipynb
          - section: Many recordings
            contents:
              - api/eeg/jobs.ipynb
              - api/eeg/batch/members.ipynb
              - api/eeg/batch/features.ipynb
              - api/eeg/batch/file_frames.ipynb
              - api/eeg/batch/reducing.ipynb
              - api/eeg/batch/warning_capture.ipynb
              - api/eeg/batch/cache.ipynb
              - api/eeg/batch/serialization.ipynb
              - api/eeg/batch/migration.ipynb
              - api/eeg/subjects/entries.ipynb
              - api/eeg/subjects/sides.ipynb
              - api/eeg/subjects/covariates.ipynb
              - api/eeg/subjects/partners.ipynb
              - api/eeg/subjects/summaries.ipynb
              - api/eeg/subjects/gathering.ipynb
          - section: Reading files
            contents:
              - api/io/identity.ipynb
              - api/io/bids.ipynb
              - api/io/signal_types.ipynb
              - api/io/mne_internals.ipynb
              - api/io/kinds/edf_header.ipynb
              - api/io/kinds/edf.ipynb
              - api/io/kinds/edf_integers.ipynb
              - api/io/kinds/native.ipynb
              - api/io/kinds/sidecars.ipynb
              - api/io/kinds/events.ipynb
              - api/io/kinds/matlab.ipynb
              - api/io/kinds/xdf.ipynb
              - api/io/kinds/physionet.ipynb
              - api/io/files.ipynb
              - api/io/guesses.ipynb
              - api/io/download.ipynb
              - api/io/tables/containers.ipynb
              - api/io/tables/records.ipynb
              - api/io/tables/event_columns.ipynb
              - api/io/tables/delimited.ipynb
              - api/io/tables/layout.ipynb
              - api/io/tables/cells.ipynb
              - api/io/tables/column_roles.ipynb
              - api/io/tables/time_columns.ipynb
              - api/io/tables/assembly.ipynb
              - api/io/tables/frames.ipynb
          - section: Resampling
            contents:
              - api/resampling/callables.ipynb
              - api/resampling/intervals.ipynb
              - api/resampling/max_statistic.ipynb
              - api/resampling/linear_model.ipynb
              - api/resampling/anova.ipynb
              - api/resampling/families.ipynb
          - section: Drawing and controls
            contents:
              - api/plots/style.ipynb
              - api/plots/charts.ipynb
              - api/plots/scalp.ipynb
              - api/plots/links.ipynb
              - api/plots/dots.ipynb
              - api/plots/graphs.ipynb
              - api/widgets/sources.ipynb
              - api/widgets/controls.ipynb
              - api/widgets/picture.ipynb
              - api/widgets/mouse.ipynb
              - api/widgets/analysis.ipynb
              - api/widgets/tabs.ipynb
              - api/widgets/overview.ipynb
              - api/widgets/workbench.ipynb
              - api/widgets/terms.ipynb
          - section: Core
            contents:
              - api/core/results.ipynb
              - api/core/settings.ipynb
              - api/core/description.ipynb
              - api/core/flags.ipynb
              - api/core/reports.ipynb
              - api/core/alerts.ipynb
              - api/core/significance.ipynb
              - api/core/checks.ipynb
              - api/core/limits.ipynb
              - api/core/jit.ipynb
              - api/core/parallel.ipynb
              - api/core/streams.ipynb
              - api/core/tables.ipynb
              - api/core/display.ipynb
              - api/core/advice.ipynb
              - api/core/labelled_calls.ipynb
              - api/core/labelled.ipynb
              - api/core/time_index.ipynb
              - api/core/labels.ipynb
          - section: The course and the command
            contents:
              - api/course/exercises.ipynb
              - api/course/probes.ipynb
              - api/course/lessons.ipynb
              - api/course/links.ipynb
              - api/course/editions.ipynb
              - api/course/handout.ipynb
              - api/course/weather.ipynb
              - api/main.ipynb
              - api/cli/entry.ipynb
              - api/cli/flags.ipynb
              - api/cli/verbs.ipynb
              - api/cli/output.ipynb
