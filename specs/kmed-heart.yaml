version: 1
title: Heart patients by Gower's distance
source: Budiaji (2019), the heart data of the R package kmed
description: >
  297 patients with six numeric, three binary and four categorical attributes are clustered without
  their diagnosis, which is then set against the clusters. The expected values are those of R's kmed.
seed: 1

data:
  heart: {dataset: heart}

steps:
  gower:
    title: Gower's distance on the 13 attributes
    call: kmed.distmix
    args:
      data: $heart
      method: gower
      idnum: [age, trestbps, chol, thalach, oldpeak, ca]
      idbin: [sex, fbs, exang]
      idcat: [cp, restecg, slope, thal]
  choice:
    title: How many clusters?
    call: kmed.choose_k
    args: {distdata: $gower, ncluster: "2:8"}
  fit:
    title: Two clusters by simple k-medoids
    seed: 1
    call: kmed.skm
    args: {distdata: $gower, ncluster: 2, seeding: 50}
  diagnosis:
    title: Clusters against the diagnosis
    note: 0 is no disease, and 1 to 4 are its grades.
    call: stats.table
    args: {x: $fit.cluster, y: $heart.class, dnn: [cluster, diagnosis]}
  silhouette:
    title: Silhouettes
    call: kmed.sil
    args: {distdata: $gower, idmedoid: $fit.medoid, idcluster: $fit.cluster}
  profile:
    title: The clusters' means, in standard deviations from the overall mean
    call: kmed.barplotnum
    args:
      dataori: {call: stats.scale, args: {x: "$heart[, [age, trestbps, chol, thalach, oldpeak, ca]]"}}
      clust: $fit.cluster
      nc: 2
  bootstrap:
    title: The same algorithm on 25 bootstrap samples
    call: kmed.clustboot
    args: {distdata: $gower, nclust: 2, algorithm: skm, nboot: 25}
  consensus:
    title: How often two patients share a cluster
    call: kmed.consensusmatrix
    args: {bootdata: $bootstrap, nclust: 2}
  heatmap:
    title: The stability of the two clusters
    call: kmed.clustheatmap
    args: {consmat: $consensus}

expect:
  - {label: The first patient's distances, value: "$gower[1, 2:4]",
     equals: [0.5227300214, 0.4772056859, 0.3998446170], tolerance: 1e-10}
  - {label: The silhouette is widest for two clusters, value: $choice.k, equals: 2}
  - {label: Medoids, value: $fit.medoid, equals: [189, 77]}
  - label: Minimum distance
    value: $fit.minimum_distance
    equals: 64.25145162
    tolerance: 1e-8
    printed: 62.25145162
    reason: kmed counts each of the two medoids as -1.
  - {label: Clusters against the diagnosis, value: $diagnosis,
     equals: [[134, 21, 8, 4, 0], [26, 33, 27, 31, 13]]}
  - {label: Mean silhouette width, value: $silhouette.mean, equals: 0.2628042227, tolerance: 1e-10}
