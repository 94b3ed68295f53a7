# Gives a test an empty ledger of its own.
set -eu
. vendor/assert.sh
LEDGER_HOME=$(mktemp -d)
export LEDGER_HOME
trap 'rm -rf "$LEDGER_HOME"' EXIT

ledger() {
  sh ./ledger "$@"
}
