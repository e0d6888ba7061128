#!/bin/sh
# Repeats the threshold experiment of the fPMC paper (its Fig. 13) on generated FX workflows.
# Usage: scripts/alpha_experiment.sh FOLDER [SOLVERS [THRESHOLDS]]
set -eu
root=$(cd "$(dirname "$0")/.." && pwd)
folder=${1:?name a folder for the results}
mkdir -p "$folder"
cd "$folder"

for workflow in SEQ:5 PAR:5 PROB:5 SEQ_R:2 PROB_R:3; do
  name=fx-${workflow%:*}-${workflow#*:}
  python3 "$root/scripts/generate.py" fx "${workflow%:*}" "${workflow#*:}" >"$name.pm"
  # As in the paper, a piece goes to its backend however large it is.
  "$root/fragmc" tune "$name.pm" -p '"P1": P=? [ F "success" ]' --alpha "${3:-1:30}" \
    --solver "${2:-elimination,rational}" --piece-parameters 1000 --no-fallback --timeout 5 \
    --csv "$name.csv" --plot "$name.png"
done
