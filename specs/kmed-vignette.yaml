version: 1
title: "kmed: distance-based k-medoids"
source: Budiaji (2019), the vignette of the R package kmed
description: >
  The whole vignette: distances for numeric, categorical and mixed data, five k-medoids algorithms on
  the iris flowers, internal and bootstrap validation, and two pictures of the clusters.
seed: 1

data:
  iris: {dataset: iris}
  num: {dataset: iris, columns: [Sepal.Length, Sepal.Width, Petal.Length, Petal.Width]}
  bin:
    values: {x: [1, 2, 1, 1], y: [2, 1, 1, 1]}
  mixdata:
    values:
      num1: [1.4, 1.4, 4.7, 4.5]
      num2: [0.2, 0.2, 1.4, 1.5]
      bin1: [1, 2, 1, 1]
      bin2: [2, 1, 1, 1]
      cat1: [1, 3, 2, 1]
      cat2: [3, 1, 2, 2]

steps:
  mrw:
    title: "2.A.1 Manhattan weighted by range"
    call: kmed.distNumeric
    args: {x: $num, y: $num, method: mrw}
  ser:
    title: "2.A.2 Squared Euclidean weighted by range"
    call: kmed.distNumeric
    args: {x: $num, y: $num, method: ser}
  ser2:
    title: "2.A.3 Squared Euclidean weighted by squared range"
    call: kmed.distNumeric
    args: {x: $num, y: $num, method: ser.2}
  sev:
    title: "2.A.4 Squared Euclidean weighted by variance"
    call: kmed.distNumeric
    args: {x: $num, y: $num, method: sev}
  se:
    title: "2.A.5 Squared Euclidean"
    call: kmed.distNumeric
    args: {x: $num, y: $num, method: se}
  draws:
    title: "2.B The draws that fill the binary table"
    call: stats.sample
    args: {x: "1:2", size: 8, replace: true}
  matching:
    title: "2.B.1 Simple matching"
    call: kmed.matching
    args: {x: $bin, y: $bin}
  cooccur:
    title: "2.B.2 Co-occurrence"
    call: kmed.cooccur
    args: {data: $bin}
  gower:
    title: "2.C.1 Gower"
    call: kmed.distmix
    args: {data: $mixdata, method: gower, idnum: "1:2", idbin: "3:4", idcat: "5:6"}
  wishart:
    title: "2.C.2 Wishart"
    call: kmed.distmix
    args: {data: $mixdata, method: wishart, idnum: "1:2", idbin: "3:4", idcat: "5:6"}
  podani:
    title: "2.C.3 Podani"
    call: kmed.distmix
    args: {data: $mixdata, method: podani, idnum: "1:2", idbin: "3:4", idcat: "5:6"}
  huang:
    title: "2.C.4 Huang"
    call: kmed.distmix
    args: {data: $mixdata, method: huang, idnum: "1:2", idbin: "3:4", idcat: "5:6"}
  harikumar:
    title: "2.C.5 Harikumar and PV"
    call: kmed.distmix
    args: {data: $mixdata, method: harikumar, idnum: "1:2", idbin: "3:4", idcat: "5:6"}
  harikumar_cooccur:
    title: "2.C.5 Its co-occurrence part"
    call: kmed.cooccur
    args: {data: "$mixdata[, 5:6]"}
  ahmad:
    title: "2.C.6 Ahmad and Dey"
    call: kmed.distmix
    args: {data: $mixdata, method: ahmad, idnum: "1:2", idbin: "3:4", idcat: "5:6"}
  ahmad_cooccur:
    title: "2.C.6 Its co-occurrence part"
    call: kmed.cooccur
    args: {data: "$mixdata[, 3:6]"}
  mrw_dist:
    title: "3.A The distances with named objects"
    note: The vignette names the rows, and only then does kmed count each medoid as -1 in its sum.
    call: stats.as_dist
    args: {m: $mrw}
  sfkm:
    title: "3.A Simple and fast k-medoids"
    call: kmed.fastkmed
    args: {distdata: $mrw_dist, ncluster: 3, iterate: 50}
  sfkm_table:
    title: "3.A Clusters against species"
    call: stats.table
    args: {x: $sfkm.cluster, y: $iris.Species}
  kminit:
    title: "3.B A random start"
    seed: 1   # Every later step draws from this one stream.
    call: stats.sample
    args: {x: 150, size: 3}
  km:
    title: "3.B k-medoids from that start"
    call: kmed.fastkmed
    args: {distdata: $mrw_dist, ncluster: 3, iterate: 50, init: $kminit}
  km_table:
    title: "3.B Clusters against species"
    call: stats.table
    args: {x: $km.cluster, y: $iris.Species}
  rkm:
    title: "3.C Ranked k-medoids"
    call: kmed.rankkmed
    args: {distdata: $mrw_dist, ncluster: 3, m: 10, iterate: 50}
  rkm_table:
    title: "3.C Clusters against species"
    note: The text gives a misclassification rate of 4%, but its own table has 64 of 150, or 43%.
    call: stats.table
    args: {x: $rkm.cluster, y: $iris.Species}
  inckm:
    title: "3.D k-medoids by an increasing number of clusters"
    call: kmed.inckmed
    args: {distdata: $mrw_dist, ncluster: 3, alpha: 1.1, iterate: 50}
  inckm_table:
    title: "3.D Clusters against species"
    note: The text gives a misclassification rate of 8%, but its own table has 15 of 150, or 10%.
    call: stats.table
    args: {x: $inckm.cluster, y: $iris.Species}
  simplekm:
    title: "3.E Simple k-medoids"
    call: kmed.skm
    args: {distdata: $mrw_dist, ncluster: 3, seeding: 50}
  simplekm_table:
    title: "3.E Clusters against species"
    call: stats.table
    args: {x: $simplekm.cluster, y: $iris.Species}
  sil:
    title: "4.A.1 Silhouettes"
    call: kmed.sil
    args: {distdata: $mrw, idmedoid: $rkm.medoid, idcluster: $rkm.cluster, title: Silhouette plot of ranked k-medoids}
  csv:
    title: "4.A.2 Centroid-based shadow values"
    call: kmed.csv
    args: {distdata: $mrw, idmedoid: $rkm.medoid, idcluster: $rkm.cluster, title: CSV plot of ranked k-medoids}
  msv:
    title: "4.A.3 Medoid-based shadow values"
    call: kmed.msv
    args: {distdata: $mrw, idmedoid: $rkm.medoid, idcluster: $rkm.cluster, title: MSV plot of ranked k-medoids}
  bootstrap:
    title: "4.B Step 1: ranked k-medoids on 50 bootstrap samples"
    call: kmed.clustboot
    args:
      distdata: $mrw
      nclust: 3
      nboot: 50
      algorithm:
        function: [x, nclust]
        call: kmed.rankkmed
        args: {distdata: $x, ncluster: $nclust, m: 10, iterate: 50}
        field: cluster
  consensus:
    title: "4.B Step 2: the consensus matrix, ordered by Ward's linkage"
    call: kmed.consensusmatrix
    args:
      bootdata: $bootstrap
      nclust: 3
      reorder:
        function: [x, nclust]
        call: stats.cutree
        args:
          tree: {call: stats.hclust, args: {d: $x, method: ward.D2}}
          k: $nclust
  heatmap:
    title: "4.B Step 3: the consensus as a heat map"
    call: kmed.clustheatmap
    args: {consmat: $consensus, title: "Iris by ranked k-medoids, ordered by Ward's linkage"}
  components:
    title: "5.A Principal components"
    plot: false
    call: stats.prcomp
    args: {x: $num, scale.: true}
  biplot:
    title: "5.A The clusters on a biplot"
    call: kmed.pcabiplot
    args: {PC: $components, colobj: $rkm.cluster, o.size: 2}
  biplot_third:
    title: "5.A The same with the third component"
    call: kmed.pcabiplot
    args: {PC: $components, y: PC3, colobj: $rkm.cluster, o.size: 1.5}
  bars:
    title: "5.B The marked barplot"
    call: kmed.barplotnum
    args: {dataori: $num, clust: $rkm.cluster, alpha: 0.05}
  bars_strict:
    title: "5.B The same in two columns, at the 1% level"
    call: kmed.barplotnum
    args: {dataori: $num, clust: $rkm.cluster, nc: 2, alpha: 0.01}

expect:
  - label: "2.A.1 mrw, flowers 1 to 3"
    value: "$mrw[1:3, 1:3]"
    equals: [[0, 0.2638889, 0.2530603], [0.2638889, 0, 0.1558380], [0.2530603, 0.1558380, 0]]
    tolerance: 5e-8
  - label: "2.A.2 ser, flowers 1 to 3"
    value: "$ser[1:3, 1:3]"
    equals: [[0, 0.11527778, 0.08363936], [0.11527778, 0, 0.02947269], [0.08363936, 0.02947269, 0]]
    tolerance: 5e-9
  - label: "2.A.3 ser.2, flowers 1 to 3"
    value: "$ser2[1:3, 1:3]"
    equals: [[0, 0.04648920, 0.02825795], [0.04648920, 0, 0.01031814], [0.02825795, 0.01031814, 0]]
    tolerance: 5e-9
  - label: "2.A.4 sev, flowers 1 to 3"
    value: "$sev[1:3, 1:3]"
    equals: [[0, 1.3742671, 0.7102849], [1.3742671, 0, 0.2720932], [0.7102849, 0.2720932, 0]]
    tolerance: 5e-8
  - label: "2.A.5 se, flowers 1 to 3"
    value: "$se[1:3, 1:3]"
    equals: [[0, 0.29, 0.26], [0.29, 0, 0.09], [0.26, 0.09, 0]]
    tolerance: 1e-12
  - {label: "2.B the binary table", value: $draws, equals: [1, 2, 1, 1, 2, 1, 1, 1]}
  - label: "2.B.1 simple matching"
    value: $matching
    equals: [[0, 1, 0.5, 0.5], [1, 0, 0.5, 0.5], [0.5, 0.5, 0, 0], [0.5, 0.5, 0, 0]]
  - label: "2.B.2 co-occurrence"
    value: $cooccur
    equals: [[0, 0.6666667, 0.3333333, 0.3333333], [0.6666667, 0, 0.3333333, 0.3333333],
             [0.3333333, 0.3333333, 0, 0], [0.3333333, 0.3333333, 0, 0]]
    tolerance: 5e-8
  - label: "2.C.1 Gower"
    value: $gower
    equals: [[0, 0.6666667, 0.8205128, 0.6565657], [0.6666667, 0, 0.8205128, 0.8232323],
             [0.8205128, 0.8205128, 0, 0.1895882], [0.6565657, 0.8232323, 0.1895882, 0]]
    tolerance: 5e-8
  - label: "2.C.2 Wishart"
    value: $wishart
    equals: [[0, 0.8164966, 1.2206686, 1.1578998], [0.8164966, 0, 1.2206686, 1.2277616],
             [1.2206686, 1.2206686, 0, 0.4144946], [1.1578998, 1.2277616, 0.4144946, 0]]
    tolerance: 5e-8
  - label: "2.C.3 Podani"
    value: $podani
    equals: [[0, 2, 2.202742, 1.970396], [2, 0, 2.202742, 2.209629],
             [2.202742, 2.202742, 0, 1.004784], [1.970396, 2.209629, 1.004784, 0]]
    tolerance: 5e-7
  - label: "2.C.4 Huang"
    value: $huang
    equals: [[0, 5.144332, 16.188249, 13.872166], [5.144332, 0, 16.188249, 15.158249],
             [16.188249, 16.188249, 0, 1.336083], [13.872166, 15.158249, 1.336083, 0]]
    tolerance: 5e-7
  - label: "2.C.5 Harikumar and PV"
    value: $harikumar
    equals: [[0, 4, 6.5, 5.9], [4, 0, 7.5, 7.4], [6.5, 7.5, 0, 0.8], [5.9, 7.4, 0.8, 0]]
    tolerance: 1e-12
  - label: "2.C.5 its co-occurrence part"
    value: $harikumar_cooccur
    equals: [[0, 2, 1, 0.5], [2, 0, 2, 2], [1, 2, 0, 0.5], [0.5, 2, 0.5, 0]]
    tolerance: 1e-12
  - label: "2.C.6 Ahmad and Dey"
    value: $ahmad
    equals: [[0, 10.74383, 14.58, 12.6611111], [10.74383, 0, 16.7867901, 16.4882716],
             [14.58, 16.7867901, 0, 0.1611111], [12.6611111, 16.4882716, 0.1611111, 0]]
    tolerance: 5e-6
  - label: "2.C.6 its co-occurrence part"
    value: $ahmad_cooccur
    equals: [[0, 3.277778, 1.5, 1.1666667], [3.277778, 0, 2.111111, 2.2777778],
             [1.5, 2.111111, 0, 0.3333333], [1.1666667, 2.2777778, 0.3333333, 0]]
    tolerance: 5e-7
  - {label: "3.A medoids", value: $sfkm.medoid, equals: [8, 95, 148]}
  - label: "3.A minimum distance"
    value: $sfkm.minimum_distance
    equals: 48.76718
    tolerance: 5e-6
    printed: 45.76718
    reason: kmed counts each of the three medoids as -1.
  - label: "3.A clusters"
    value: $sfkm.cluster
    equals: [
      1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
      1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
      3, 3, 3, 2, 3, 2, 3, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 2, 2, 2, 3, 2, 2, 2, 2,
      3, 3, 3, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2,
      3, 3, 3, 3, 3, 3, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 2, 3, 3, 3, 3, 3,
      3, 3, 3, 3, 3, 3, 3, 3, 3, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3]
  - {label: "3.A classification table", value: $sfkm_table, equals: [[50, 0, 0], [0, 39, 3], [0, 11, 47]]}
  - {label: "3.B the random start", value: $kminit, equals: [68, 129, 43]}
  - {label: "3.B medoids", value: $km.medoid, equals: [100, 148, 8]}
  - {label: "3.B minimum distance", value: $km.minimum_distance, equals: 48.8411, tolerance: 5e-5}
  - label: "3.B clusters"
    value: $km.cluster
    equals: [
      3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3,
      3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3,
      2, 2, 2, 1, 1, 1, 2, 1, 1, 1, 1, 1, 1, 1, 1, 2, 1, 1, 1, 1, 2, 1, 1, 1, 1,
      2, 1, 2, 1, 1, 1, 1, 1, 1, 1, 1, 2, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
      2, 2, 2, 2, 2, 2, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 2, 2, 2, 2, 2,
      2, 2, 2, 2, 2, 2, 2, 2, 2, 1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2]
  - {label: "3.B classification table", value: $km_table, equals: [[0, 41, 3], [0, 9, 47], [50, 0, 0]]}
  - {label: "3.C medoids", value: $rkm.medoid, equals: [3, 50, 55]}
  - {label: "3.C minimum distance", value: $rkm.minimum_distance, equals: 65.20221, tolerance: 5e-6}
  - label: "3.C clusters"
    value: $rkm.cluster
    equals: [
      2, 2, 1, 1, 2, 2, 1, 2, 1, 2, 2, 2, 1, 1, 2, 2, 2, 2, 2, 2, 2, 2, 1, 2, 2,
      2, 2, 2, 2, 1, 1, 2, 2, 2, 2, 2, 2, 2, 1, 2, 2, 1, 1, 2, 2, 1, 2, 1, 2, 2,
      3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3,
      3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3,
      3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3,
      3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3]
  - label: "3.C classification table"
    value: $rkm_table
    equals: [[14, 0, 0], [36, 0, 0], [0, 50, 50]]
    printed: a misclassification rate of 4%
    reason: The vignette's own table, which is this one, gives 43%.
  - {label: "3.D medoids", value: $inckm.medoid, equals: [8, 56, 113]}
  - label: "3.D minimum distance"
    value: $inckm.minimum_distance
    equals: 48.44091
    tolerance: 5e-6
    printed: 45.44091
    reason: kmed counts each of the three medoids as -1.
  - label: "3.D clusters"
    value: $inckm.cluster
    equals: [
      1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
      1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
      3, 2, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2,
      2, 2, 3, 2, 2, 2, 2, 2, 2, 2, 2, 3, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2,
      3, 2, 3, 3, 3, 3, 2, 3, 3, 3, 3, 3, 3, 2, 3, 3, 3, 3, 3, 2, 3, 2, 3, 2, 3,
      3, 2, 3, 3, 3, 3, 3, 3, 2, 2, 3, 3, 3, 2, 3, 3, 3, 2, 3, 3, 3, 3, 3, 3, 3]
  - label: "3.D classification table"
    value: $inckm_table
    equals: [[50, 0, 0], [0, 46, 11], [0, 4, 39]]
    printed: a misclassification rate of 8%
    reason: The vignette's own table, which is this one, gives 10%.
  - {label: "3.E medoids", value: $simplekm.medoid, equals: [8, 113, 56]}
  - label: "3.E minimum distance"
    value: $simplekm.minimum_distance
    equals: 48.44091
    tolerance: 5e-6
    printed: 45.44091
    reason: kmed counts each of the three medoids as -1.
  - label: "3.E clusters"
    value: $simplekm.cluster
    equals: [
      1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
      1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1,
      2, 3, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3,
      3, 3, 2, 3, 3, 3, 3, 3, 3, 3, 3, 2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3, 3,
      2, 3, 2, 2, 2, 2, 3, 2, 2, 2, 2, 2, 2, 3, 2, 2, 2, 2, 2, 3, 2, 3, 2, 3, 2,
      2, 3, 2, 2, 2, 2, 2, 2, 3, 3, 2, 2, 2, 3, 2, 2, 2, 3, 2, 2, 2, 2, 2, 2, 2]
  - {label: "3.E classification table", value: $simplekm_table, equals: [[50, 0, 0], [0, 4, 39], [0, 46, 11]]}
  - label: "4.A.1 silhouettes of flowers 49 to 52"
    value: "$sil.result.silhouette[49:52]"
    equals: [0.49986165, 0.01977318, 0.59663837, 0.61488150]
    tolerance: 5e-9
  - label: "4.A.2 centroid-based shadow values of flowers 49 to 52"
    value: "$csv.result.csv[49:52]"
    equals: [0.7899687, 0, 0.3604380, 0.2473829]
    tolerance: 5e-8
  - label: "4.A.3 medoid-based shadow values of flowers 49 to 52"
    value: "$msv.result.msv[49:52]"
    equals: [0.3471503, 1, 0.7801620, 0.8588494]
    tolerance: 5e-8
  - label: "4.B the first replicates of flowers 1 to 4"
    value: "$bootstrap[1:4, 1:5]"
    equals: [[1, 1, 1, 0, 1], [1, 1, 1, 1, 0], [0, 1, 0, 1, 0], [0, 1, 0, 0, 2]]
  - label: "4.B the consensus of the first four"
    value: "$consensus[1:4, 1:4]"
    equals: [[1, 0.8823529, 0.7333333, 0.8421053], [0.8823529, 1, 1, 0.9444444],
             [0.7333333, 1, 1, 0.9473684], [0.8421053, 0.9444444, 0.9473684, 1]]
    tolerance: 5e-8
