# Replace this with your own: proxikit new kmed --data FILE --out specs/NAME.yaml writes one to start from.
title: Three clusters of iris flowers
data:
  flowers: {dataset: iris, columns: 1:4}
steps:
  d: {call: stats.dist, args: {x: $flowers}}
  tree: {call: stats.hclust, args: {d: $d, method: average}}
  groups: {call: stats.cutree, args: {tree: $tree, k: 3}}
expect:
  - {label: The groups' sizes, value: {call: stats.table, args: {x: $groups}}, equals: [50, 64, 36]}
