. "$SAMPLES/workspace.sh"

project() {
  workspace 'workspace:*'
  echo 'packages: ["packages/*"]' >pnpm-workspace.yaml
  echo '{"private": true, "scripts": {"build": "pnpm -r build", "test": "vitest run --globals"}}' >package.json
  echo "test('base', () => require('node:assert').equal(require('lib').base, 2))" >packages/app/base.test.js
  pnpm install
}

work() {
  (cd packages/app && pnpm add "../../tarballs/$1.tgz")
  add_module "$1" >"packages/app/$1.test.js"
}

check() { echo "pnpm test $1"; }
