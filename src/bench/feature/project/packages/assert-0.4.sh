# Assertions for tests that are shell scripts.
assert_prints() {
  expected=$1
  shift
  actual=$("$@" 2>&1) || true
  [ "$actual" = "$expected" ] || {
    printf '%s\nprinted:  %s\nexpected: %s\n' "$*" "$actual" "$expected"
    exit 1
  }
}

assert_exits() {
  expected=$1
  shift
  "$@" >/dev/null 2>&1 && actual=0 || actual=$?
  [ "$actual" = "$expected" ] || {
    echo "$* exited with $actual, and not with $expected"
    exit 1
  }
}
