package dev.tenon.board.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreeScanner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;

/** Reads the strings of Tenon's source code, and joins those that are concatenated. */
final class SourceMessageReader extends TreeScanner<Void, Void> {
  /** Stands for a part that is computed. It can pass for a name and for a number. */
  private static final String COMPUTED = "1";

  private final List<String> messages = new ArrayList<>();
  private final Map<String, String> constants = new HashMap<>();

  static Map<String, List<String>> byClass() throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    var found = new TreeMap<String, List<String>>();
    try (StandardJavaFileManager manager = compiler.getStandardFileManager(null, null, UTF_8);
        Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
      var sources =
          manager.getJavaFileObjectsFromPaths(
              files.filter(file -> file.toString().endsWith(".java")).toList());
      var task = (JavacTask) compiler.getTask(null, manager, null, null, null, sources);
      for (CompilationUnitTree unit : task.parse()) {
        var reader = new SourceMessageReader();
        reader.scan(unit, null);
        String file = Path.of(unit.getSourceFile().toUri()).getFileName().toString();
        found.put(file.replace(".java", ""), reader.messages);
      }
    }
    return found;
  }

  @Override
  public Void visitVariable(VariableTree variable, Void unused) {
    if (variable.getInitializer() instanceof LiteralTree literal
        && literal.getValue() instanceof String text
        && variable.getName().toString().matches("[A-Z_]+")) {
      constants.put(variable.getName().toString(), text);
    }
    return super.visitVariable(variable, null);
  }

  @Override
  public Void visitLiteral(LiteralTree literal, Void unused) {
    messages.add(join(literal));
    return null;
  }

  @Override
  public Void visitBinary(BinaryTree binary, Void unused) {
    if (binary.getKind() != Tree.Kind.PLUS) {
      return super.visitBinary(binary, null);
    }
    messages.add(join(binary));
    return null;
  }

  private String join(Tree part) {
    if (part instanceof LiteralTree literal) {
      return String.valueOf(literal.getValue());
    }
    if (part instanceof BinaryTree sum && sum.getKind() == Tree.Kind.PLUS) {
      return join(sum.getLeftOperand()) + join(sum.getRightOperand());
    }
    if (part instanceof ParenthesizedTree group) {
      return join(group.getExpression());
    }
    if (part instanceof ConditionalExpressionTree choice) {
      scan(choice.getFalseExpression(), null);
      return join(choice.getTrueExpression());
    }
    if (part instanceof IdentifierTree name) {
      return constants.getOrDefault(name.toString(), COMPUTED);
    }
    scan(part, null);
    return COMPUTED;
  }
}
