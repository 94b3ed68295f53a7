package dev.tenon.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PathSetTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      src/a.ts | ./src/a.ts | true
      src/a.ts | src/b.ts | false
      src | src/a/b.ts | true
      src/ | src2/a.ts | false
      src/*.ts | src/a.ts | true
      src/*.ts | src/*.css | false
      src/a* | src/*.ts | true
      src/**/*.ts | src/a/b/c.ts | true
      src/** | src/a/*.ts | true
      **/*.md | docs | true
      **/*.md | src/a.ts | false
      src/{a,b}.ts | src/b.ts | true
      app/[id].tsx | app/[id].tsx | true
      lib/v1.2 | lib/v1.2/a.c | true
      . | any/thing | true
      src/{a,b}.ts | src/a.ts | true
      README.md | readme.md | true
      src/a?.ts | src/ab.ts | true
      src/[ab].ts | src/a.ts | true
      db/00[1-5]*.sql | db/003_users.sql | true
      db/00[1-5]*.sql | db/006_users.sql | false
      db/[!a-f].sql | db/g.sql | true
      app/[user-id].tsx | app/u.tsx | false
      **/*.yml | .github | true
      src/App.Core/ | src/App.Core/**/*.cs | true
      src/App.Core | src/App.Core/**/*.cs | true
      src/App.Core | src/**/*.cs | true
      src/*.Tests | **/*.cs | true
      src/App.Core/ | src/App.Web/**/*.cs | false
      etc/conf.d | **/*.conf | true
      libs/chart.js/ | libs/**/*.ts | true
      libs/chart.js | libs/chart.js/**/*.ts | true
      src/a.ts | src/*/**/*.css | false
      README.md | **/*.java | false
      **/*.elm | **/*.md | false
      """)
  void overlapGoesBothWays(String one, String other, boolean expected) {
    assertThat(new PathSet(List.of(one)).overlaps(new PathSet(List.of(other)))).isEqualTo(expected);
    assertThat(new PathSet(List.of(other)).overlaps(new PathSet(List.of(one)))).isEqualTo(expected);
  }

  @Test
  void aNameInBracketsIsAlsoItself() {
    var set = new PathSet(List.of("[user-id].*", "[post-type].*"));
    assertThat(List.of("[user-id].tsx", "[post-type].tsx")).allMatch(set::contains);
  }

  @Test
  void aFileIsNoPattern() {
    var set = new PathSet(List.of("test/acceptance/**", "*.lock", "docs"));
    assertThat(List.of("test/acceptance/a/b.sh", "yarn.lock", "docs/a.md")).allMatch(set::contains);
    assertThat(List.of("test/unit.sh", "*", "test", "docs.md", "sub/yarn.lock"))
        .noneMatch(set::contains);
  }
}
