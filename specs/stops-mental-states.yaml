version: 1
title: STOPS on the mental states
description: >-
  Power scaling of the neural dissimilarities of 60 mental states, with the powers chosen for a
  clustered map that lies near a curve. The inner fits use L-BFGS: R's majorisation stops far from
  their minima, and so reaches only -0.2878 with ALJ.
source: Rusch, Mair and Hornik (2016), COPS and STOPS, slides
seed: 1
data:
  states: {dataset: mental_states}
steps:
  plain:
    title: Without powers
    call: stops.stop_powermds
    args:
      dis: $states
      theta: [1, 1]
      structures: [cclusteredness, cmanifoldness]
      strucweight: [-0.5, -0.5]
  tgp:
    title: "Example: Mental States, searched with a treed Gaussian process"
    note: The slides' θ has a third entry, which powermds does not use.
    call: stops.stops
    args:
      dis: $states
      loss: powermds
      theta: [1, 1, 1]
      structures: [cclusteredness, cmanifoldness]
      optimmethod: tgp
      lower: [1, 0.7, 1]
      upper: [2, 5, 1.1]
      initpoints: 10
      itmax: 20
      solver: lbfgs
    plot:
      - {plot_type: confplot}
      - {plot_type: reachplot}
      - {plot_type: Shepard}
      - {plot_type: transplot}
      - {plot_type: resplot}
      - {plot_type: search}
      - {plot_type: trace}
    parity: {roughly: {stoploss: 0.04, stress: 0.04, parameters: 0.1}}
  kriging:
    title: The same search with Kriging
    call: stops.stops
    args:
      dis: $states
      loss: powermds
      theta: [1, 1]
      structures: [cclusteredness, cmanifoldness]
      optimmethod: Kriging
      lower: [1, 0.7]
      upper: [2, 5]
      itmax: 20
      solver: lbfgs
    plot: [{plot_type: search}]
    parity: {roughly: {stoploss: 0.04, stress: 0.04, parameters: 0.1}}
  alj:
    title: The same search with adaptive Luus-Jaakola steps
    seed: 1
    call: stops.stops
    args:
      dis: $states
      loss: powermds
      theta: [1, 1]
      structures: [cclusteredness, cmanifoldness]
      lower: [1, 0.7]
      upper: [2, 5]
      itmax: 50
      solver: lbfgs
    plot: [{plot_type: search}]
  space:
    title: "Example: Mental States in three dimensions, at the chosen powers"
    call: stops.stop_powermds
    args:
      dis: $states
      theta: $tgp.theta
      ndim: 3
      structures: [cclusteredness, cmanifoldness]
      strucweight: [-0.5, -0.5]
      solver: lbfgs
    plot: [{plot_type: 3D}]
    parity: {roughly: {stress: 0.08}}
expect:
  - {label: "Stoploss with tgp, against the slides' -0.3587", value: $tgp.stoploss, at_most: -0.3587}
  - {label: Stoploss with Kriging, value: $kriging.stoploss, at_most: -0.3587}
  - {label: Stoploss with ALJ, value: $alj.stoploss, at_most: -0.3587}
  - label: Clusteredness, against the slides' 0.2588
    value: $tgp.strucindices.cclusteredness
    at_least: 0.2588
  - label: Manifoldness, against the slides' 0.9664
    value: $tgp.strucindices.cmanifoldness
    at_least: 0.9664
