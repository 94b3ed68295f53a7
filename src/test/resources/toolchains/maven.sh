project() {
  mkdir -p .mvn src/main/java src/test/java
  echo target >.gitignore
  echo --offline >.mvn/maven.config
  echo "$POM" >pom.xml
  echo 'class Calc { static int base = 2; }' >src/main/java/Calc.java
  work base
}

work() {
  echo "class Calc$1 { static int value() { return Calc.base * 3; } }" >"src/main/java/Calc$1.java"
  cat >"src/test/java/Calc$1Test.java" <<END
import org.junit.jupiter.api.*;

class Calc$1Test {
  @Test void value() { Assertions.assertEquals(6, Calc$1.value()); }
}
END
}

check() { echo "mvn -B test -Dtest=Calc$1Test"; }
