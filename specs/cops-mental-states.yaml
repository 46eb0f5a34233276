version: 1
title: COPS on the mental states
description: >-
  The neural dissimilarities of 60 mental states map to a featureless disc. COPS-C moves the points
  and P-COPS chooses powers, so that clusters show. The slides used older code and perhaps another
  preparation of the data, so the expectations are today's values, with the printed ones beside them.
source: Rusch, Mair and Hornik (2016), COPS and STOPS, slides
seed: 1
data:
  states: {dataset: mental_states}
steps:
  mds:
    title: Neural States MDS
    call: smacof.smacofSym
    args: {delta: $states}
  mds_cordillera:
    title: The OPTICS cordillera of that map
    call: cordillera.cordillera
    args: {X: $mds.conf, q: 1, minpts: 3, scale: 3}
  copsc:
    title: COPS-C, by pattern search and then NEWUOA
    seed: 1
    call: cops.cops
    args: {dis: $states, variant: COPS-C, stressweight: 0.9, cordweight: 0.1}
    plot: [{plot_type: confplot}, {plot_type: reachplot}, {plot_type: Shepard}]
    parity: {roughly: {conf: 0.02, copstress: 0.05}}
  newuoa:
    title: COPS-C as the slides describe it, by NEWUOA from the MDS map
    call: cops.cops
    args:
      dis: $states
      variant: COPS-C
      stressweight: 0.9
      cordweight: 0.1
      init: $mds.conf
      optimmethod: Newuoa
    plot: [{plot_type: confplot}, {plot_type: reachplot}]
    parity: {roughly: {conf: 0.02, copstress: 0.1}}
  pcops:
    title: P-COPS with power stress
    note: The bounds hold the slides' powers, 1.853, 8.987 and 0.579. A larger κ collapses the map.
    seed: 1
    call: cops.cops
    args:
      dis: $states
      variant: P-COPS
      loss: powerstress
      lower: [1, 1, 0.5]
      upper: [2, 10, 1]
      solver: lbfgs
    plot: [{plot_type: confplot}, {plot_type: reachplot}, {plot_type: transplot}]
    parity: {tolerance: {copstress: 1e-3, cordweight: 1e-3, optim: 1e-3, evaluations: 1e-3}}
  majorised:
    title: Power stress at the slides' powers, by R's majorisation
    note: It stops at the iteration limit, as in R. Without `solver`, the fit would go on to the minimum.
    call: smacofx.powerStressMin
    args: {delta: $states, kappa: 1.853, lambda: 8.987, solver: majorization}
    plot: false
  converged:
    title: The map at the slides' powers, converged
    call: smacofx.powerStressMin
    args: {delta: $states, kappa: 1.853, lambda: 8.987, solver: lbfgs}
    plot: [{plot_type: confplot}, {plot_type: Shepard}]
expect:
  - label: SMACOF stress
    value: $mds.stress
    equals: 0.3806
    tolerance: 5e-5
    printed: 0.3671
    reason: Today's R gives 0.3806 for the mean of the 20 published matrices.
  - label: COPS-C copstress, no worse than today's R
    value: $copsc.copstress
    at_most: 0.29424
    printed: 0.09625
    reason: >-
      The slides' figure is 0.9 × 0.3671² − 0.1 × 0.2504, with a squared stress. Today's loss takes
      stress-1.
  - {label: "COPS-C copstress by NEWUOA alone", value: $newuoa.copstress, at_most: 0.29424}
  - {label: "COPS-C cordillera, against the slides' 0.2504", value: $copsc.OC.normed, at_least: 0.2504}
  - {label: "P-COPS copstress, against the slides' -0.3079", value: $pcops.copstress, at_most: -0.3079}
  - label: Power stress at the slides' powers, by majorisation
    value: $majorised.stress_m
    equals: 0.1974
    tolerance: 5e-5
    printed: 0.07394
    reason: Today's R stops at 0.1974, and the minimum is above the printed value too.
  - {label: Its minimum, value: $converged.stress_m, equals: 0.17062, tolerance: 5e-6}
