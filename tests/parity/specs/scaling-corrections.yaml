version: 1
title: Fits that go on where R stops short, and other faults of R's that are corrected
seed: 2
data:
  flowers: {dataset: iris, exclude: [Species]}
  ratings:
    values:
      - [10, 20, 30, 40, 50]
      - [20, 10, 30, 50, 40]
      - [30, 10, 15, 40, 50]
      - [50, 40, 30, 10, 20]
      - [40, 50, 30, 20, 10]
      - [50, 30, 10, 20, 40]
  corner: {values: [[2, 3], [3, 2], [2.6, 1.2], [1.4, 1.1], [1, 2.3]]}
steps:
  z: {call: stats.scale, args: {x: "$flowers[[1:3, 51:53, 101:103], ]"}}
  d: {call: stats.dist, args: {x: $z}}
  flat: {call: stats.dist, args: {x: "$z[, 1:2]"}}
  steep: {call: smacofx.powerStressMin, args: {delta: $d, kappa: 7, lambda: 8}}
  by_name: {call: smacofx.powerStressMin, args: {delta: $d, kappa: 7, lambda: 8, solver: majorization}}
  sparse: {call: smacofx.spmds, args: {delta: $d, kappa: 7, lambda: 8}}
  near: {call: smacofx.powerStressMin, args: {delta: $d, lambda: 0.5}}
  permuted: {call: smacof.permtest, args: {object: $near, nrep: 3, verbose: false}}
  jack: {call: smacof.jackmds, args: {object: $near}}
  sphere: {call: smacof.smacofSphere, args: {delta: $d, algorithm: primal, type: mspline}}
  rows: {call: smacof.unfolding, args: {delta: $ratings, conditionality: row, itmax: 40}}
  fixed: {call: smacof.unfolding, args: {delta: $ratings, fixed: column, fixed.coord: $corner, itmax: 5}}
  spline: {call: smacof.indscal, args: {delta: [$flat, $flat], type: mspline, itmax: 10}}
  ranked:
    call: smacof.smacofConstraint
    args: {delta: $d, external: "$z[, 1:3]", constraint.type: ordinal}
  brief: {call: smacofx.clca, args: {delta: $d, itmax: 3}}
  tiny: {call: stats.scale, args: {x: $z, scale: [1e7, 1e7, 1e7, 1e7]}}
  unrounded: {call: cordillera.cordillera, args: {X: $tiny}}
  clustered: {call: stops.c_clusteredness, args: {confs: $tiny}}
  regular: {call: stops.c_regularity, args: {confs: $tiny, q: 2}}
