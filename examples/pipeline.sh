#!/bin/sh
# A batch pipeline: fingerprint a library once, cluster it, place new compounds, and choose some to buy.
#
#     sh examples/pipeline.sh [LIBRARY [CANDIDATES [FOLDER]]]
#
# Every step exits with a non-zero status on bad input, which stops the script.
set -eu

data=$(dirname "$0")/../data
library=${1:-$data/egfr.sdf}
candidates=${2:-$data/nci.smi}
out=${3:-pipeline-output}
mkdir -p "$out"

# Parsing takes most of the time, so do it once. Every command reads a store as it would the file.
chemclust fingerprint "$library" -o "$out/library.npz"
chemclust fingerprint "$candidates" -o "$out/candidates.npz" --rejects "$out/rejects.csv"

chemclust cluster "$out/library.npz" -o "$out/clusters.csv" \
    --model "$out/library.model" --report "$out/report.html" --summary "$out/summary.json"

# Which candidates belong to a series that the library already has? The others get cluster -1.
chemclust assign "$out/library.model" "$out/candidates.npz" -o "$out/assigned.csv"

# Twenty candidates that are far from the library and from one another.
chemclust pick "$out/candidates.npz" -n 20 --exclude "$out/library.npz" -o "$out/picks.csv"
