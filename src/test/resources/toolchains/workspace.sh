# Shared by npm.sh and pnpm.sh: a workspace in which the app imports the library's build output.
workspace() {
  mkdir -p packages/lib/src packages/app
  printf 'node_modules\ndist\n' >.gitignore
  echo 'exports.base = 2' >packages/lib/src/index.js
  cat >packages/lib/package.json <<END
{
  "name": "lib",
  "version": "1.0.0",
  "main": "dist/index.js",
  "scripts": { "build": "mkdir -p dist && cp src/*.js dist" }
}
END
  cat >packages/app/package.json <<END
{
  "name": "app",
  "version": "1.0.0",
  "dependencies": {
    "lib": "$1"
  }
}
END
  # Packages to add, since the tests reach no registry.
  for name in one two three; do
    mkdir -p "tarballs/package"
    echo "{\"name\": \"$name\", \"version\": \"1.0.0\"}" >tarballs/package/package.json
    echo 'exports.factor = 3' >tarballs/package/index.js
    tar -C tarballs -czf "tarballs/$name.tgz" package
  done
  rm -r tarballs/package
}

# Prints a test of the module $1, for a runner that provides test().
add_module() {
  echo "exports.value = require('lib').base * require('$1').factor" >"packages/app/$1.js"
  echo "test('$1', () => require('node:assert').equal(require('./$1.js').value, 6))"
}
