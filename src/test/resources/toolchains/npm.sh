. "$SAMPLES/workspace.sh"
runner="const { test } = require('node:test')"

project() {
  workspace '*'
  echo '{"private": true, "workspaces": ["packages/*"], "scripts": {"build": "npm run build -w lib", "test": "node --test"}}' >package.json
  printf '%s\n' "$runner" "test('base', () => require('node:assert').equal(require('lib').base, 2))" >packages/app/base.test.js
  npm install
}

work() {
  npm install -w app "$PWD/tarballs/$1.tgz"
  { echo "$runner" && add_module "$1"; } >"packages/app/$1.test.js"
}

check() { echo "node --test packages/app/$1.test.js"; }
