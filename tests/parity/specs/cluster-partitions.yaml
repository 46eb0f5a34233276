title: Mixed dissimilarities, medoids, fuzzy clusters, nesting and silhouettes
seed: 3
data:
  iris: {dataset: iris}
  flowers: {dataset: iris, exclude: [Species]}
  people:
    values:
      age: [23, 35, .nan, 61, 47, 35, 19, 52]
      town: [Bern, Chur, Bern, Sion, Chur, Chur, Sion, Bern]
      income: [900, 5200, 3100, 800, 12000, 5200, 150, .nan]
      rooms: [1, 3, 2, 8, 3, 3, 1, 4]
      smokes: [0, 1, 0, 0, 1, 1, 0, .nan]
      owns: [0, 1, 1, 0, 1, 1, 0, 0]
steps:
  few: {call: stats.scale, args: {x: "$flowers[41:64, ]"}}
  d: {call: cluster.daisy, args: {x: $few, metric: manhattan, stand: true}}
  gower:
    call: cluster.daisy
    args:
      x: $people
      type: {asymm: smokes, symm: [6], ordratio: rooms, logratio: income}
      weights: [1, 2, 1, 1, 3, 1]
  light: {call: cluster.daisy, args: {x: "$iris[48:53, ]", weights: [0.1, 0.1, 0.1, 0.1, 0.1]}}
  medoids: {call: cluster.pam, args: {x: $few, k: 3}}
  of_gower: {call: cluster.pam, args: {x: $gower, k: 2, medoids: [1, 3]}}
  built: {call: cluster.pam, args: {x: $d, k: 4, do.swap: false, cluster.only: true}}
  drawn: {call: cluster.pam, args: {x: $d, k: 4, medoids: random, cluster.only: true}}
  several: {call: cluster.pam, args: {x: $d, k: 5, variant: f_5}}
  faster: {call: cluster.pam, args: {x: $d, k: 5, variant: faster, nstart: 3}}
  sampled: {call: cluster.clara, args: {x: $flowers, k: 3, sampsize: 20}}
  seeded:
    call: cluster.clara
    args: {x: $flowers, k: 4, sampsize: 80, rngR: true, pamLike: true, cluster.only: true}
  fuzzy: {call: cluster.fanny, args: {x: $few, k: 2, memb.exp: 1.5, metric: SqEuclidean}}
  nested: {call: cluster.agnes, args: {x: $few, method: ward}}
  flexible: {call: cluster.agnes, args: {x: $gower, method: flexible, par.method: 0.625}}
  divided: {call: cluster.diana, args: {x: "$iris[46:55, ]"}}
  coefficient: {call: cluster.coef.hclust, args: {object: $nested}}
  groups: {call: stats.cutree, args: {tree: $nested, k: 3}}
  same_coefficient: {call: cluster.coefHier, args: {object: $nested}}
  centres: {call: cluster.medoids, args: {x: $few, clustering: $groups}}
  widths: {call: cluster.silhouette, args: {x: $groups, dist: $d}}
  sorted: {call: cluster.sortSilhouette, args: {object: $widths}}
  carried: {call: cluster.silhouette, args: {x: $medoids}}
  share: {call: cluster.silhouette, args: {x: $sampled, full: 0.2}}
  gaps: {call: cluster.clusGap, args: {x: $few, FUNcluster: pam, K.max: 4, B: 5}}
  mean_gaps:
    call: cluster.clusGap
    args: {x: $few, FUNcluster: kmeans, K.max: 3, B: 3, d.power: 2, spaceH0: original, nstart: 2}
  tree_gaps: {call: cluster.clusGap, args: {x: $few, FUNcluster: agnes, K.max: 3, B: 2}}
  best: {call: cluster.maxSE, args: {f: $gaps.Tab.gap, SE.f: $gaps.Tab.SE.sim, method: Tibs2001SEmax}}
  map: {call: cluster.clusplot, args: {x: $medoids, shade: true}}
  scaled_map: {call: cluster.clusplot, args: {x: $d, clus: $groups, span: false, lines: 1}}
  banner: {call: cluster.bannerplot, args: {x: $nested}}
  dendrogram: {call: cluster.pltree, args: {x: $nested}}
