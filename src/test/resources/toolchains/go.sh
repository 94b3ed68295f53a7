project() {
  printf 'module calc\n\ngo 1.20\n' >go.mod
  printf 'package calc\n\nconst factor = 2\n' >calc.go
  work base
}

work() {
  printf 'package calc\n\nfunc %s() int { return factor * 3 }\n' "$1" >"$1.go"
  cat >"$1_test.go" <<END
package calc

import "testing"

func Test_$1(t *testing.T) {
	if $1() != 6 {
		t.Fatal("wrong")
	}
}
END
}

check() { echo "go test -run Test_$1 ."; }
