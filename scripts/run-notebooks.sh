#!/usr/bin/env bash
# Lints and executes the notebooks, and leaves them as they are. Any failure fails the script.
# Usage: scripts/run-notebooks.sh [FOLDER]   FOLDER receives executed copies, with their figures
# INVMORT_PROGRAM names the command if it is not build/invert-mortality; PYTHON, the interpreter.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
executed=$(realpath -m "${1:-$scratch}")
python=${PYTHON:-/usr/bin/python3}
if [[ -n ${INVMORT_PROGRAM:-} ]]; then
  INVMORT_PROGRAM=$(realpath "$INVMORT_PROGRAM")
fi
cd "$(dirname "$0")/.."

# Jupyter's state goes to the scratch folder, and the kernel is this Python and no other on PATH.
export JUPYTER_DATA_DIR=$scratch/jupyter JUPYTER_CONFIG_DIR=$scratch/jupyter
export IPYTHONDIR=$scratch/ipython PYTHONDONTWRITEBYTECODE=1 PYDEVD_DISABLE_FILE_VALIDATION=1
"$python" -m ipykernel install --user >/dev/null
convert=("$python" -m nbconvert --log-level=WARN)

if grep -l '"output_type"' notebooks/*.ipynb >&2; then
  echo "Clear the outputs of the notebooks named above." >&2
  exit 1
fi

# Joining the cells leaves blank lines between them and at the end, which are no fault of the code.
"${convert[@]}" --to python --no-prompt --TemplateExporter.exclude_markdown=True \
  --output-dir "$scratch/code" notebooks/*.ipynb
flake8 --config .flake8 --extend-ignore=E203,W503,E303,W391 "$scratch/code" notebooks

for notebook in notebooks/*.ipynb; do
  echo "Running $notebook"
  "${convert[@]}" --to notebook --execute --output-dir "$executed" "$notebook"
done
